import { createHash } from 'node:crypto';
import type { FileHandle } from 'node:fs/promises';
import { MiB } from '../../common/limits.ts';
import { type Digest, GIT_SHA1 } from './checksum.ts';
import { open } from './file-system.ts';

type Algorithm = Digest['algorithm'];

interface Hash {
  update(bytes: Buffer): unknown;
  digest(encoding: 'hex'): string;
}

async function hashFor(algorithm: Algorithm, file: FileHandle): Promise<Hash> {
  if (algorithm === GIT_SHA1) return createHash('sha1').update(`blob ${(await file.stat()).size}\0`);
  if (algorithm !== 'crc32' && algorithm !== 'crc32c') return createHash(algorithm);
  const { default: crc } = await (algorithm === 'crc32' ? import('crc-32') : import('crc-32/crc32c.js'));
  let value = 0;
  return {
    update(bytes) {
      value = crc.buf(bytes, value);
    },
    digest: () => (value >>> 0).toString(16).padStart(8, '0'),
  };
}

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

  private constructor(file: FileHandle, hashes: Map<Algorithm, Hash>, signal?: AbortSignal) {
    this.#file = file;
    this.#hashes = hashes;
    this.#signal = signal;
  }

  static async of(file: FileHandle, algorithms: Algorithm[], signal?: AbortSignal): Promise<Hasher> {
    const hashes = new Map<Algorithm, Hash>();
    for (const algorithm of algorithms) hashes.set(algorithm, await hashFor(algorithm, file));
    return new Hasher(file, hashes, signal);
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
    const hasher = await Hasher.of(file, [algorithm], signal);
    const digests = await hasher.finish((await file.stat()).size);
    return digests.get(algorithm) as string;
  } finally {
    await file.close();
  }
}
