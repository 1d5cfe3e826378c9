import { link, lstat, rename, unlink } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { numberedName } from '../naming/file-name.ts';
import { errnoOf, unlessMissing } from './disk-errors.ts';

/** Virus scanners and indexers hold a new file open for a moment. */
const BLOCKED_WAITS_MS = [100, 400, 1500];

/** False if the name is taken. */
async function moveWithoutReplacing(from: string, to: string): Promise<boolean> {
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
  await whileBlocked(() => unlink(from)).catch(() => {});
  return true;
}

async function whileBlocked<Value>(work: () => Promise<Value>): Promise<Value> {
  for (const waitMs of BLOCKED_WAITS_MS) {
    try {
      return await work();
    } catch (error) {
      if (!['EPERM', 'EACCES', 'EBUSY'].includes(errnoOf(error) ?? '')) throw error;
      await sleep(waitMs);
    }
  }
  return work();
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
    if (await whileBlocked(() => moveWithoutReplacing(from, join(dir, candidate)))) return candidate;
  }
}
