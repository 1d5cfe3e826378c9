import { type BigIntStats, lstatSync, statSync } from 'node:fs';
import { lstat, readdir, stat, statfs } from 'node:fs/promises';
import { join } from 'node:path';
import { SluiceError } from '../../../common/errors.ts';
import { byteSize, msg } from '../../../common/message.ts';
import { retryOnShortage } from '../../files/descriptors.ts';
import { ignoreUnlessShortage, unlessMissing } from '../../files/disk-errors.ts';
import { canonicalPath, ensureFolder } from '../../files/file-system.ts';
import { tryLock, type Unlock } from '../../files/lock.ts';
import { isOnLocalDrive } from './local-drive.ts';
import { SIDECAR_SUFFIX } from './part-paths.ts';
import { readSidecar } from './sidecar.ts';

/** A download folder, shared by a batch so that it is listed once and not once a file. */
export class Folder {
  readonly path: string;
  readonly #realPath: string;
  readonly #isLocal: boolean;
  readonly #sidecars = new Set<string>();
  readonly #namesByKey = new Map<string, string>();
  /** The last copy number given to each name, so that 10,000 links with one name do not each count from 1. */
  readonly lastCopies = new Map<string, number>();

  private constructor(path: string, realPath: string, isLocal: boolean) {
    this.#isLocal = isLocal;
    this.path = path;
    this.#realPath = realPath;
  }

  static async open(path: string, mayCreate: boolean): Promise<Folder> {
    if (mayCreate) await ensureFolder(path);
    const folder = new Folder(path, ...(await Promise.all([canonicalPath(path), isOnLocalDrive(path)])));
    for (const entry of await retryOnShortage(() => readdir(path))) {
      if (!entry.endsWith(SIDECAR_SUFFIX)) continue;
      folder.#sidecars.add(entry);
      const reading = await readSidecar(join(path, entry)).catch(ignoreUnlessShortage);
      if (reading?.sidecar) folder.#namesByKey.set(reading.sidecar.key, entry.slice(0, -SIDECAR_SUFFIX.length));
    }
    return folder;
  }

  /** The name under which a download had partial data when the folder was opened. */
  nameOf(key: string): string | undefined {
    return this.#namesByKey.get(key);
  }

  hadSidecar(name: string): boolean {
    return this.#sidecars.has(name + SIDECAR_SUFFIX);
  }

  /** On a local drive this and `stat` skip the thread pool, which costs ten times as much as the call. */
  async has(path: string): Promise<boolean> {
    const stats = this.#isLocal ? lstatSync(path, { throwIfNoEntry: false }) : await unlessMissing(lstat(path));
    return stats !== undefined;
  }

  async stat(path: string): Promise<BigIntStats | undefined> {
    return this.#isLocal
      ? statSync(path, { bigint: true, throwIfNoEntry: false })
      : unlessMissing(stat(path, { bigint: true }));
  }

  tryLock(name: string): Promise<Unlock | undefined> {
    return retryOnShortage(() => tryLock(join(this.#realPath, `${name}.part`)));
  }

  async requireSpace(bytes: number): Promise<void> {
    const stats = await statfs(this.path).catch(() => undefined);
    // Some network and FUSE drives report no blocks at all.
    if (!stats || stats.blocks === 0 || stats.bavail * stats.bsize >= bytes) return;
    throw new SluiceError(
      'disk-full',
      msg`Not enough disk space in ${this.path}: ${byteSize(bytes)} is needed and ${byteSize(stats.bavail * stats.bsize)} is free. Free some, then resume.`,
    );
  }
}
