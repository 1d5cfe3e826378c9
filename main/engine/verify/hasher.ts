import { createHash, type Hash } from 'node:crypto';
import type { FileHandle } from 'node:fs/promises';
import { MiB } from '../../../common/limits.ts';
import { open } from '../disk/file-system.ts';
import type { Algorithm } from './checksum.ts';

/** Hashes a file from the disk while it grows, so that little is left to do when the last byte arrives. */
export class Hasher {
  readonly #file: FileHandle;
  readonly #hashes: Map<Algorithm, Hash>;
  readonly #signal: AbortSignal | undefined;
  #position = 0;
  #goal = 0;
  #isStopped = false;
  #buffer: Buffer | undefined;
  #work: Promise<void> = Promise.resolve();

  constructor(file: FileHandle, algorithms: Algorithm[], signal?: AbortSignal) {
    this.#file = file;
    this.#hashes = new Map(algorithms.map((algorithm) => [algorithm, createHash(algorithm)]));
    this.#signal = signal;
  }

  /** The first `bytes` of the file are final. */
  follow(bytes: number): void {
    if (this.#hashes.size === 0 || bytes <= this.#goal) return;
    this.#goal = bytes;
    this.#work = this.#work.then(() => this.#catchUp());
    // `finish` reports the failure.
    this.#work.catch(() => {});
  }

  async finish(size: number): Promise<Map<Algorithm, string>> {
    this.follow(size);
    await this.#work;
    return new Map([...this.#hashes].map(([algorithm, hash]) => [algorithm, hash.digest('hex')]));
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    await this.#work.catch(() => {});
  }

  async #catchUp(): Promise<void> {
    while (this.#position < this.#goal && !this.#isStopped) {
      this.#signal?.throwIfAborted();
      const length = Math.min(MiB, this.#goal - this.#position);
      if (!this.#buffer || this.#buffer.length < length) this.#buffer = Buffer.allocUnsafe(length);
      const { bytesRead } = await this.#file.read(this.#buffer, 0, length, this.#position);
      if (bytesRead === 0) throw new Error('the file is shorter than it was');
      for (const hash of this.#hashes.values()) hash.update(this.#buffer.subarray(0, bytesRead));
      this.#position += bytesRead;
    }
  }
}

export async function hashFile(path: string, algorithm: Algorithm, signal?: AbortSignal): Promise<string> {
  const file = await open(path);
  try {
    const digests = await new Hasher(file, [algorithm], signal).finish((await file.stat()).size);
    return digests.get(algorithm) as string;
  } finally {
    await file.close();
  }
}
