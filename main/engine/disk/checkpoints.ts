import { MiB } from '../../../common/limits.ts';
import type { Clock } from '../../net/clock.ts';
import type { PartFile } from './part-file.ts';

const EVERY_MS = 750;
/** On a fast link, or the disk would idle at first and the last sync would be long. */
const EVERY_BYTES = 128 * MiB;
/** A crash may cost 2 s of data. When syncs fall this far behind, the bytes wait for them. */
const MOST_AT_RISK_MS = 1900;

/** Saves progress beside the data path while bytes arrive. */
export class Checkpoints {
  readonly #part: PartFile;
  readonly #clock: Clock;
  readonly #onError: (error: unknown) => void;
  #running: Promise<void> | undefined;
  #startedAt: number;
  /** Bytes that arrived before this moment are safe. */
  #safeUntil: number;
  #received: number;

  constructor(part: PartFile, clock: Clock, onError: (error: unknown) => void) {
    this.#part = part;
    this.#clock = clock;
    this.#onError = onError;
    this.#startedAt = this.#safeUntil = clock.now();
    this.#received = part.writer.written.total;
  }

  tick(received: number): void {
    const now = this.#clock.now();
    if (this.#running) return;
    if (received === this.#received) this.#safeUntil = now;
    const isDue = now - this.#startedAt >= EVERY_MS || received - this.#received >= EVERY_BYTES;
    if (received === this.#received || !isDue) return;
    this.#startedAt = now;
    this.#received = received;
    this.#running = this.#save(now).catch(this.#onError);
  }

  /** Something to wait for while the disk is behind. */
  backlog(): Promise<void> | undefined {
    const isLate = this.#running && this.#clock.now() - this.#safeUntil > MOST_AT_RISK_MS;
    return isLate ? this.#running : this.#part.writer.backlog();
  }

  async settle(): Promise<void> {
    await this.#running;
  }

  async #save(startedAt: number): Promise<void> {
    await this.#part.checkpoint();
    this.#part.writer.throwIfFailed();
    this.#safeUntil = startedAt;
    this.#running = undefined;
  }
}
