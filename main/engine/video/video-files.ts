import { lstat, readdir, truncate } from 'node:fs/promises';
import { join } from 'node:path';
import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { ignoreUnlessShortage, unlessMissing } from '../../files/disk-errors.ts';
import { rm } from '../../files/file-system.ts';
import type { Unlock } from '../../files/lock.ts';
import { numberedName } from '../../files/names/file-name.ts';
import type { Folder } from '../disk/folder.ts';
import { type PartPaths, partPaths } from '../disk/part-paths.ts';
import { readStoreHeader, SegmentStore, type StoreHeader } from './segment-store.ts';

const STORE_SUFFIX = '.part.video';

/** A video's name in a folder, locked. `NAME.part.video` holds its segments, and they are joined into `NAME.part`. */
export class VideoFiles {
  readonly folder: Folder;
  readonly name: string;
  readonly paths: PartPaths;
  readonly storePath: string;
  /** Set once the files are known to be this download's. */
  store: SegmentStore | undefined;
  readonly #unlock: Unlock;

  private constructor(folder: Folder, name: string, unlock: Unlock) {
    this.folder = folder;
    this.name = name;
    this.paths = partPaths(folder.path, name);
    this.storePath = this.paths.final + STORE_SUFFIX;
    this.#unlock = unlock;
  }

  /** What an earlier run of this download left, under `name` if that is known. */
  static async find(folder: Folder, key: string, name: string | undefined): Promise<VideoFiles | undefined> {
    const stores = name
      ? [name + STORE_SUFFIX]
      : (await readdir(folder.path)).filter((entry) => entry.endsWith(STORE_SUFFIX));
    for (const entry of stores) {
      const header = await readStoreHeader(join(folder.path, entry)).catch(ignoreUnlessShortage);
      if (header?.key !== key) continue;
      const found = entry.slice(0, -STORE_SUFFIX.length);
      const unlock = await folder.tryLock(found);
      if (!unlock)
        throw new SluiceError(
          'in-use',
          msg`Another Sluice process is already downloading ${found}. Wait for it, or stop it.`,
        );
      const files = new VideoFiles(folder, found, unlock);
      try {
        files.store = await SegmentStore.open(files.storePath, header);
        return files;
      } catch (error) {
        await unlock();
        throw error;
      }
    }
    return undefined;
  }

  /** Reserves the first free one of `NAME`, `NAME (1)` and so on. */
  static async claim(folder: Folder, wanted: string): Promise<VideoFiles> {
    for (let copy = 0; ; copy++) {
      const name = numberedName(wanted, copy);
      const unlock = await folder.tryLock(name);
      if (!unlock) continue;
      const files = new VideoFiles(folder, name, unlock);
      const taken = await Promise.all(
        [files.paths.final, files.paths.part, files.storePath].map((path) => folder.has(path)),
      ).catch(async (error: unknown) => {
        await unlock();
        throw error;
      });
      if (!taken.includes(true)) return files;
      await unlock();
    }
  }

  /** Drops any stored segments. */
  async startStore(header: StoreHeader): Promise<SegmentStore> {
    if (this.store) await this.remove();
    this.store = await SegmentStore.create(this.storePath, header);
    return this.store;
  }

  /** Makes room for a new joined file. */
  async removeJoined(): Promise<void> {
    if (await this.#isPartForeign())
      throw new SluiceError(
        'in-use',
        msg`${this.name}.part now belongs to another download. Finish or remove that one first.`,
      );
    await rm(this.paths.part, { force: true });
  }

  /** Frees the space of a half-joined file, which the next run makes anew. The empty file keeps the name reserved. */
  async emptyJoined(): Promise<void> {
    const stats = await unlessMissing(lstat(this.paths.part));
    // With a second link, it already has its final name.
    if (stats?.isFile() && stats.nlink === 1 && !(await this.#isPartForeign())) await truncate(this.paths.part);
  }

  /** The store goes last: while it exists, a later run knows whose the other file is. */
  async remove(): Promise<void> {
    await this.store?.close();
    this.store = undefined;
    if (!(await this.#isPartForeign())) await rm(this.paths.part, { force: true });
    await rm(this.storePath, { force: true });
  }

  async close(): Promise<void> {
    await this.store?.close().catch(() => {});
    await this.#unlock();
  }

  #isPartForeign(): Promise<boolean> {
    return this.folder.has(this.paths.sidecar);
  }
}
