import type { FileHandle } from 'node:fs/promises';
import type { ByteRange } from '../../../common/downloads.ts';
import { KiB, MiB } from '../../../common/limits.ts';
import { RangeSet } from '../../../common/range-set.ts';

const BLOCK_BYTES = 64 * KiB;
const BATCH_BYTES = MiB;
const MOST_GATHERED = 4 * MiB;
/** For all downloads together. Each may have one write under way regardless, so a slow drive stops no other. */
const MOST_IN_FLIGHT = 8 * MiB;
const MOST_SPARE_BLOCKS = 256;

/**
 * Chunks are copied into blocks that are used again. Kept as they are, they would outlive the young generation,
 * and tens of megabytes of them would wait for a full collection.
 */
const spareBlocks: Buffer[] = [];
let inFlight = 0;

interface Batch {
  start: number;
  length: number;
  blocks: Buffer[];
}

function append(batch: Batch, chunk: Buffer): void {
  for (let copied = 0; copied < chunk.length; ) {
    const used = batch.length % BLOCK_BYTES;
    if (used === 0) batch.blocks.push(spareBlocks.pop() ?? Buffer.allocUnsafeSlow(BLOCK_BYTES));
    const bytes = chunk.copy(batch.blocks.at(-1) as Buffer, used, copied);
    copied += bytes;
    batch.length += bytes;
  }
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
  #error: unknown;

  constructor(file: FileHandle, written: ByteRange[], onWritten: () => void) {
    this.#file = file;
    this.written = new RangeSet(written);
    this.#onWritten = onWritten;
  }

  /** Each byte is written once. Throws if an earlier write failed. */
  write(offset: number, chunk: Buffer): void {
    this.throwIfFailed();
    const batch = this.#batches.get(offset) ?? { start: offset, length: 0, blocks: [] };
    this.#batches.delete(offset);
    append(batch, chunk);
    this.#gathered += chunk.length;
    if (batch.length >= BATCH_BYTES) this.#send(batch);
    else this.#batches.set(offset + chunk.length, batch);
    if (this.#gathered >= MOST_GATHERED) this.#sendAll();
  }

  /** Something to wait for while the disk is behind. */
  backlog(): Promise<void> | undefined {
    return inFlight >= MOST_IN_FLIGHT && this.#writes.size > 0 ? Promise.race(this.#writes) : undefined;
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
    inFlight += batch.length;
    const write = this.#writeWhole(batch)
      .catch((error: unknown) => {
        this.#error ??= error;
      })
      .then(() => {
        inFlight -= batch.length;
        if (spareBlocks.length < MOST_SPARE_BLOCKS) spareBlocks.push(...batch.blocks);
        this.#writes.delete(write);
        this.#onWritten();
      });
    this.#writes.add(write);
  }

  async #writeWhole({ start, length, blocks }: Batch): Promise<void> {
    const chunks = blocks.map((block, index) => block.subarray(0, length - index * BLOCK_BYTES));
    for (let done = 0; done < length; ) {
      // A disk that fills takes part of a write without an error, and reports it on the next.
      const rest = done === 0 ? chunks : [Buffer.concat(chunks).subarray(done)];
      done += (await this.#file.writev(rest, start + done)).bytesWritten;
      this.written.add(start, start + done);
    }
  }
}
