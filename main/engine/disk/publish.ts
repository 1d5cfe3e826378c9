import { link, lstat, rename, unlink } from 'node:fs/promises';
import { join } from 'node:path';
import { errnoOf, unlessMissing } from '../../files/disk-errors.ts';
import { fileStateOf } from '../../files/durable.ts';
import { retryWhileBlocked } from '../../files/file-system.ts';
import { numberedName } from '../../files/names/file-name.ts';
import type { ExistingFile } from '../task.ts';

/** False if the name is taken. */
export async function moveWithoutReplacing(from: string, to: string): Promise<boolean> {
  try {
    // Unlike a rename, a link fails if the name exists, with no moment between looking and taking.
    await link(from, to);
  } catch (error) {
    if (errnoOf(error) === 'EEXIST' || (await unlessMissing(lstat(to)))) return false;
    // FAT and many network drives have no links.
    await rename(from, to);
    return true;
  }
  // The file has its name, and a second one left behind does it no harm.
  await retryWhileBlocked(() => unlink(from)).catch(() => {});
  return true;
}

/** Puts a verified file in the place of an earlier version that is still as Sluice saved it, and returns that name. */
export async function replaceSaved(
  from: string,
  dir: string,
  { name, replaceableState }: ExistingFile,
  announce: (name: string) => Promise<void>,
): Promise<string | undefined> {
  if (replaceableState === undefined) return undefined;
  const path = join(dir, name);
  await announce(name);
  return retryWhileBlocked(async () => {
    const stats = await unlessMissing(lstat(path, { bigint: true }));
    if (!stats || fileStateOf(stats) !== replaceableState) return undefined;
    await rename(from, path);
    return name;
  });
}

/** Gives a verified file its final name, or the next free one, and returns that. */
export async function publish(
  from: string,
  { dir, name }: { dir: string; name: string },
  announce: (name: string) => Promise<void>,
): Promise<string> {
  for (let copy = 0; ; copy++) {
    const candidate = numberedName(name, copy);
    await announce(candidate);
    if (await retryWhileBlocked(() => moveWithoutReplacing(from, join(dir, candidate)))) return candidate;
  }
}
