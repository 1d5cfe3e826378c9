// The calls of node:fs/promises that the engine needs, made to bear with virus scanners and unusual drives.
import { realpath as realpathByParts } from 'node:fs';
import fs from 'node:fs/promises';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { retryOnShortage } from './descriptors.ts';
import { errnoOf } from './disk-errors.ts';

const BLOCKED_CODES = new Set<string | undefined>(['EPERM', 'EACCES', 'EBUSY']);
/** Outside Windows these errors seldom pass, except on network drives, so they are reported sooner. */
const BLOCKED_LIMIT_MS = process.platform === 'win32' ? 10_000 : 2000;
const FIRST_WAIT_MS = 20;
const LONGEST_WAIT_MS = 500;

/** Virus scanners and indexers hold a new file open for a moment, and Windows then refuses other calls on it. */
export async function retryWhileBlocked<Value>(work: () => Promise<Value>): Promise<Value> {
  for (let waitedMs = 0; ; ) {
    try {
      return await work();
    } catch (error) {
      if (!BLOCKED_CODES.has(errnoOf(error)) || waitedMs >= BLOCKED_LIMIT_MS) throw error;
    }
    const waitMs = Math.min(FIRST_WAIT_MS + waitedMs, LONGEST_WAIT_MS);
    await sleep(waitMs);
    waitedMs += waitMs;
  }
}

export const open: typeof fs.open = (...args) => retryWhileBlocked(() => retryOnShortage(() => fs.open(...args)));
export const rename: typeof fs.rename = (...args) => retryWhileBlocked(() => fs.rename(...args));
export const rm: typeof fs.rm = (...args) => retryWhileBlocked(() => fs.rm(...args));
export const readText = (path: string): Promise<string> =>
  retryWhileBlocked(() => retryOnShortage(() => fs.readFile(path, 'utf8')));

/** Creates a folder and its parents, unless it is there. */
export async function ensureFolder(path: string, mode?: number): Promise<void> {
  try {
    await fs.mkdir(path, { recursive: true, mode });
  } catch (error) {
    // For a drive's root, such as `E:\`, Windows answers EPERM and not EEXIST.
    const found = await fs.stat(path).catch(() => undefined);
    if (!found?.isDirectory()) throw error;
  }
}

/** The system's own call fails on some RAM disks and cloud drives. Node can also follow the symlinks one by one. */
export const realpath = (path: string): Promise<string> =>
  fs.realpath(path).catch(() => promisify(realpathByParts)(path));

/** The spelling of a folder that all processes lock it by. Not a proof of where it leads. */
export const canonicalPath = (path: string): Promise<string> => realpath(path).catch(() => resolve(path));
