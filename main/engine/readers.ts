import type { Clock } from '../net/clock.ts';

/** A reader that has asked for nothing for this long has a full buffer, or has gone without closing. */
const IDLE_MS = 30_000;

/** Someone who reads a file while it is downloaded, such as a player. */
export interface Reader {
  /** The next byte that it wants. */
  position: number;
  /** That byte has not arrived. */
  isWaiting: boolean;
  askedAt: number;
}

/** The bytes of an unfinished file that can be read now. */
export interface ArrivedBytes {
  /** Null while it is unknown. */
  size: number | null;
  /** Up to `length` bytes, and none if the one at `offset` is not in the file yet. */
  read(offset: number, length: number): Promise<Buffer>;
}

export const NO_BYTES = Buffer.alloc(0);

/** Who is reading one download, and where. It outlasts the download's runs. */
export class Readers {
  /** Goes up when bytes are dropped or doubted. What was read before must not be joined to what is read after. */
  version = 0;
  readonly #clock: Clock;
  readonly #readers = new Map<string, Reader>();
  #readAt = Number.NEGATIVE_INFINITY;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Oldest first. */
  list(): Reader[] {
    for (const [key, { askedAt }] of this.#readers) if (this.#clock.now() - askedAt > IDLE_MS) this.leave(key);
    return [...this.#readers.values()];
  }

  /** Whether a reader is still there, however idle, or one has read within the last `ms`. */
  isInUse(ms: number): boolean {
    return this.#readers.size > 0 || this.#clock.now() - this.#readAt < ms;
  }

  moveTo(key: string, position: number): Reader {
    this.#readAt = this.#clock.now();
    const reader = this.#readers.get(key) ?? { position, isWaiting: false, askedAt: 0 };
    this.#readers.set(key, reader);
    return Object.assign(reader, { position, askedAt: this.#readAt });
  }

  leave(key: string): void {
    this.#readers.delete(key);
  }

  bytesDropped(): void {
    this.version++;
    this.#readers.clear();
  }
}

/** Each download's readers, for as long as the download is known. */
export class ReaderTable {
  readonly #clock: Clock;
  readonly #all = new WeakMap<object, Readers>();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  of(download: object): Readers {
    const readers = this.#all.get(download) ?? new Readers(this.#clock);
    this.#all.set(download, readers);
    return readers;
  }
}
