import { constants } from 'node:fs';
import { type FileHandle, lstat } from 'node:fs/promises';
import { basename } from 'node:path';
import { KiB } from '../../../common/limits.ts';
import { numberedName } from '../naming/file-name.ts';
import { errnoOf, unlessMissing } from './disk-errors.ts';
import { fileIdOf, statsOf } from './durable.ts';
import { open } from './file-system.ts';
import type { Folder } from './folder.ts';
import { PartFile } from './part-file.ts';
import { type PartPaths, partPaths, removePartFiles } from './part-paths.ts';
import { type PartFacts, readSidecar } from './sidecar.ts';

const TELLING_BYTES = 4 * KiB;

export const openExistingPart = (path: string): Promise<FileHandle> =>
  open(path, constants.O_RDWR | (constants.O_NOFOLLOW ?? 0));

async function beginsLike(path: string, head: Buffer, size: number | null): Promise<boolean> {
  const stats = await lstat(path);
  if (!stats.isFile() || stats.size > (size ?? stats.size)) return false;
  const file = await openExistingPart(path);
  const length = Math.min(head.length, TELLING_BYTES);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, 0).finally(() => file.close());
  const found = buffer.subarray(0, bytesRead);
  return found.equals(head.subarray(0, bytesRead)) || (stats.size === size && found.every((byte) => byte === 0));
}

/**
 * A crash before the first checkpoint leaves a part file that nothing describes. One that begins like this download
 * is such a leftover. Any other belongs to someone else.
 */
async function isLeftover(paths: PartPaths, head: Buffer, facts: PartFacts): Promise<boolean> {
  const { state, sidecar } = await readSidecar(paths.sidecar);
  if (state === 'missing') return beginsLike(paths.part, head, facts.identity.size).catch(() => false);
  return state === 'damaged' || sidecar?.key === facts.key;
}

async function createPart(
  paths: PartPaths,
  head: Buffer,
  facts: PartFacts,
  note: (text: string) => void,
): Promise<FileHandle | undefined> {
  try {
    return await open(paths.part, 'wx+');
  } catch (error) {
    if (errnoOf(error) !== 'EEXIST' && errnoOf(error) !== 'EISDIR') throw error;
    if (!(await isLeftover(paths, head, facts))) {
      const name = basename(paths.final);
      note(
        `${name}.part is another download's and is left alone. If this is a new link to that file, use "Replace link" or --out ${name}.`,
      );
      return undefined;
    }
    note('The record of the earlier progress was missing or damaged, so the download starts over.');
    await removePartFiles(paths);
    return open(paths.part, 'wx+');
  }
}

/** Reserves the first free one of `NAME`, `NAME (1)` and so on, for a file that begins with `head`. */
export async function claimPart(
  folder: Folder,
  wanted: { name: string; head: Buffer; facts: PartFacts },
  note: (text: string) => void,
): Promise<PartFile> {
  for (let copy = folder.lastCopies.get(wanted.name) ?? 0; ; copy++) {
    const name = numberedName(wanted.name, copy);
    const paths = partPaths(folder.path, name);
    const unlock = await folder.tryLock(name);
    if (!unlock) continue;
    try {
      const taken = await unlessMissing(lstat(paths.final));
      const stale = folder.hadSidecar(name);
      const file = taken ? undefined : await createPart(paths, wanted.head, wanted.facts, note);
      if (file) {
        // Only long runs are remembered, so that a name is free again as soon as its file is deleted.
        if (copy > 8) folder.lastCopies.set(wanted.name, copy);
        const opened = { folder, name, file, fileId: fileIdOf(statsOf(file)), unlock, hasSidecar: stale };
        const part = new PartFile(opened, wanted.facts, []);
        // A sidecar that outlived its part file must not speak for the new one.
        if (stale) await part.checkpoint();
        return part;
      }
    } catch (error) {
      await unlock();
      throw error;
    }
    await unlock();
  }
}
