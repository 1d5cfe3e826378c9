import type { FileHandle } from 'node:fs/promises';
import type { ByteRange } from '../../../common/downloads.ts';
import { MiB } from '../../../common/limits.ts';
import { RangeSet } from '../ledger/range-set.ts';

const BATCH_BYTES = MiB;
/** Well under the 1,024 buffers that one writev takes. */
const BATCH_CHUNKS = 512;
const MOST_GATHERED = 8 * MiB;
const MOST_IN_FLIGHT = 8 * MiB;

interface Batch {
  start: number;
  length: number;
  chunks: Buffer[];
}

/** Gathers adjacent chunks into large positional writes, within a fixed amount of memory. */
export class Writer {
  /** Bytes that the system has taken. They are not yet synced. */
  readonly written: RangeSet;
  readonly #file: FileHandle;
  readonly #onWritten: () => void;
  /** By the offset that would continue each. */
  readonly #batches = new Map<number, Batch>();
  readonly #writes = new Set<Promise<void>>();
  #gathered = 0;
  #inFlight = 0;
  #error: unknown;

  constructor(file: FileHandle, written: ByteRange[], onWritten: () => void) {
    this.#file = file;
    this.written = new RangeSet(written);
    this.#onWritten = onWritten;
  }

  /** Each byte is written once. Throws if an earlier write failed. */
  write(offset: number, chunk: Buffer): void {
    this.throwIfFailed();
    const batch = this.#batches.get(offset) ?? { start: offset, length: 0, chunks: [] };
    this.#batches.delete(offset);
    batch.chunks.push(chunk);
    batch.length += chunk.length;
    this.#gathered += chunk.length;
    if (batch.length >= BATCH_BYTES || batch.chunks.length >= BATCH_CHUNKS) this.#send(batch);
    else this.#batches.set(offset + chunk.length, batch);
    if (this.#gathered >= MOST_GATHERED) this.#sendAll();
  }

  /** Something to wait for while the disk is behind. */
  backlog(): Promise<void> | undefined {
    return this.#inFlight >= MOST_IN_FLIGHT ? Promise.race(this.#writes) : undefined;
  }

  /** Settles when every byte given so far is written or has failed. */
  async flush(): Promise<void> {
    this.#sendAll();
    await Promise.all(this.#writes);
  }

  throwIfFailed(): void {
    if (this.#error) throw this.#error;
  }

  #sendAll(): void {
    for (const batch of this.#batches.values()) this.#send(batch);
    this.#batches.clear();
  }

  #send(batch: Batch): void {
    this.#gathered -= batch.length;
    this.#inFlight += batch.length;
    const write = this.#writeWhole(batch)
      .catch((error: unknown) => {
        this.#error ??= error;
      })
      .then(() => {
        this.#inFlight -= batch.length;
        this.#writes.delete(write);
        this.#onWritten();
      });
    this.#writes.add(write);
  }

  async #writeWhole({ start, length, chunks }: Batch): Promise<void> {
    for (let done = 0; done < length; ) {
      // A disk that fills takes part of a write without an error, and reports it on the next.
      const rest = done === 0 ? chunks : [Buffer.concat(chunks).subarray(done)];
      done += (await this.#file.writev(rest, start + done)).bytesWritten;
      this.written.add(start, start + done);
    }
  }
}
