import { type FileHandle, open } from 'node:fs/promises';
import { Reader } from '@zip.js/zip.js/lib/zip-core-native.js';
import type { Archive } from '../archive.ts';
import { tooManyEntries } from '../errors.ts';
import { MAX_LISTING_BYTES } from './program.ts';

/** Reads one part. The parts share one open file, because a set may have thousands. */
export class PartReader extends Reader<string> {
  readonly #path: string;
  readonly #files: OpenPart;

  constructor({ path, size }: Archive['parts'][number], files: OpenPart) {
    super(path);
    this.size = size;
    this.#path = path;
    this.#files = files;
  }

  override async readUint8Array(position: number, wanted: number): Promise<Uint8Array> {
    const length = Math.max(0, Math.min(wanted, this.size - position));
    // Only the list of files is read in one piece.
    if (length > MAX_LISTING_BYTES) throw tooManyEntries();
    return this.#files.read(this.#path, position, length);
  }
}

export class OpenPart {
  #open: { path: string; file: FileHandle } | undefined;
  #isClosed = false;
  #last: Promise<unknown> = Promise.resolve();

  read(path: string, position: number, length: number): Promise<Uint8Array> {
    return this.#inTurn(async () => {
      if (this.#isClosed) throw new Error('The archive is closed.');
      if (this.#open?.path !== path) await this.#release();
      this.#open ??= { path, file: await open(path) };
      const { buffer, bytesRead } = await this.#open.file.read(new Uint8Array(length), 0, length, position);
      return buffer.subarray(0, bytesRead);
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
