import { statfs } from 'node:fs/promises';
import { ALWAYS_ALLOWED_BYTES, MAX_ARCHIVE_ENTRIES, MAX_EXPANSION } from '../../common/archives.ts';
import { SluiceError } from '../../common/errors.ts';
import { byteSize, msg } from '../../common/message.ts';
import { tooManyEntries } from './errors.ts';

export async function freeSpace(dir: string): Promise<number> {
  const stats = await statfs(dir).catch(() => undefined);
  // Some network and FUSE drives report no blocks at all.
  return stats?.blocks ? stats.bavail * stats.bsize : Number.POSITIVE_INFINITY;
}

/** How much an archive may unpack to: the expansion limit, the free space and the number of entries. */
export class Allowance {
  readonly #limit: number;
  readonly #dir: string;
  readonly #free: number;
  #bytes = 0;
  #entries = 0;

  constructor(archiveSize: number, dir: string, free: number) {
    this.#limit = Math.max(ALWAYS_ALLOWED_BYTES, archiveSize * MAX_EXPANSION);
    this.#dir = dir;
    this.#free = free;
  }

  /** Refuses totals that would not fit. */
  check(bytes: number, entries: number): void {
    if (entries > MAX_ARCHIVE_ENTRIES) throw tooManyEntries();
    this.checkExpansion(bytes);
    if (bytes <= this.#free) return;
    throw new SluiceError(
      'disk-full',
      msg`Not enough disk space in ${this.#dir}: the archive needs at least ${byteSize(bytes)}, and ${byteSize(this.#free)} is free.`,
    );
  }

  checkExpansion(bytes: number): void {
    if (bytes <= this.#limit) return;
    throw new SluiceError(
      'limit-exceeded',
      msg`The archive unpacks to more than ${byteSize(this.#limit)}, the limit for one of its size. If you trust it, extract it with another program.`,
    );
  }

  /** Counts what is about to be written. */
  take(bytes: number, entries: number): void {
    this.#bytes += bytes;
    this.#entries += entries;
    this.check(this.#bytes, this.#entries);
  }
}
