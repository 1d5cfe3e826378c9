import { type FileHandle, open } from 'node:fs/promises';
import { Reader } from '@zip.js/zip.js/lib/zip-core-native.js';
import type { Archive } from '../archive.ts';
import { endsEarly, tooManyEntries } from '../errors.ts';
import { MAX_LISTING_BYTES } from './program.ts';

/** Reads parts as one file. */
export class PartsReader extends Reader<Archive['parts']> {
  readonly #parts: Archive['parts'];
  readonly #files: OpenPart;

  constructor(parts: Archive['parts'], files: OpenPart) {
    super(parts);
    this.size = parts.reduce((sum, { size }) => sum + size, 0);
    this.#parts = parts;
    this.#files = files;
  }

  override async readUint8Array(position: number, length: number): Promise<Uint8Array> {
    const end = Math.min(position + length, this.size);
    // Only the list of files is read in one piece.
    if (end - position > MAX_LISTING_BYTES) throw tooManyEntries();
    const bytes = new Uint8Array(Math.max(0, end - position));
    let start = 0;
    for (const { path, size } of this.#parts) {
      const [from, to] = [Math.max(position, start), Math.min(end, start + size)];
      if (from < to) await this.#files.fill(bytes.subarray(from - position, to - position), path, from - start);
      start += size;
    }
    return bytes;
  }
}

/** Keeps one part open at a time, because a set may have thousands. */
export class OpenPart {
  #open: { path: string; file: FileHandle } | undefined;
  #isClosed = false;
  #last: Promise<unknown> = Promise.resolve();

  fill(bytes: Uint8Array, path: string, position: number): Promise<void> {
    return this.#inTurn(async () => {
      if (this.#isClosed) throw new Error('The archive is closed.');
      if (this.#open?.path !== path) await this.#release();
      this.#open ??= { path, file: await open(path) };
      for (let filled = 0; filled < bytes.length; ) {
        const { bytesRead } = await this.#open.file.read(bytes, filled, bytes.length - filled, position + filled);
        if (bytesRead === 0) throw endsEarly();
        filled += bytesRead;
      }
    });
  }

  /** Reads that were asked for ahead and come later are refused. */
  close(): Promise<void> {
    this.#isClosed = true;
    return this.#inTurn(() => this.#release());
  }

  #inTurn<Value>(work: () => Promise<Value>): Promise<Value> {
    const result = this.#last.then(work);
    this.#last = result.catch(() => {});
    return result;
  }

  async #release(): Promise<void> {
    await this.#open?.file.close();
    this.#open = undefined;
  }
}
