import { type FileHandle, lstat } from 'node:fs/promises';
import { basename } from 'node:path';
import { type Message, msg } from '../../../common/message.ts';
import { errnoOf, unlessMissing } from '../../files/disk-errors.ts';
import { fileIdOf, statsOf } from '../../files/durable.ts';
import { open, rm } from '../../files/file-system.ts';
import { numberedName } from '../../files/names/file-name.ts';
import type { Folder } from './folder.ts';
import { removeOwnFiles } from './ownership.ts';
import { PartFile } from './part-file.ts';
import { type PartPaths, partPaths } from './part-paths.ts';
import { type PartFacts, readSidecar } from './sidecar.ts';

/** Makes room if `NAME.part` is this download's own unusable leftover. Returns whether the name is now free. */
async function clearLeftover(paths: PartPaths, key: string, note: (text: Message) => void): Promise<boolean> {
  const { state, sidecar } = await readSidecar(paths.sidecar);
  if (state === 'damaged' || sidecar?.key === key) await removeOwnFiles(paths);
  if (!(await unlessMissing(lstat(paths.part)))) {
    note(msg`The record of the earlier progress was damaged, so the download starts over.`);
    return true;
  }
  const name = basename(paths.final);
  note(
    sidecar
      ? msg`${name}.part is another download's and is left alone. If this is a new link to that file, use "Replace link" or --out ${name}.`
      : msg`${name}.part has no record of being Sluice's, so it is left alone.`,
  );
  return false;
}

/** One that is already there was left by a crash before the first checkpoint. */
const createDraft = ({ draft }: PartPaths): Promise<FileHandle> =>
  open(draft, 'wx+').catch(async (error: unknown) => {
    if (errnoOf(error) !== 'EEXIST') throw error;
    await rm(draft);
    return open(draft, 'wx+');
  });

/** Reserves the first free one of `NAME`, `NAME (1)` and so on. */
export async function claimPart(
  folder: Folder,
  wanted: { name: string; facts: PartFacts },
  note: (text: Message) => void,
): Promise<PartFile> {
  for (let copy = folder.lastCopies.get(wanted.name) ?? 0; ; copy++) {
    const name = numberedName(wanted.name, copy);
    const paths = partPaths(folder.path, name);
    const unlock = await folder.tryLock(name);
    if (!unlock) continue;
    try {
      const [isTaken, hasPart] = await Promise.all([folder.has(paths.final), folder.has(paths.part)]);
      // A crash while a small file got its name can leave its draft behind.
      if (isTaken) await rm(paths.draft, { force: true });
      if (!isTaken && (!hasPart || (await clearLeftover(paths, wanted.facts.key, note)))) {
        const stale = folder.hadSidecar(name);
        const file = await createDraft(paths);
        // Only long runs are remembered, so that a name is free again as soon as its file is deleted.
        if (copy > 8) folder.lastCopies.set(wanted.name, copy);
        const opened = {
          folder,
          name,
          file,
          fileId: fileIdOf(statsOf(file)),
          unlock,
          hasSidecar: stale,
          isDraft: true,
        };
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
