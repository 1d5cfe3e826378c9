import { type BigIntStats, fstatSync } from 'node:fs';
import { type FileHandle, open as openOnce } from 'node:fs/promises';
import { open, rename, rm } from './file-system.ts';

/** Replaces a file so that a crash leaves the old content or the new. With `sync`, so does a power cut. */
export async function replaceFile(
  path: string,
  data: string | Buffer,
  { mode = 0o666, sync = true } = {},
): Promise<void> {
  const draft = `${path}~`;
  await rm(draft, { force: true });
  const file = await open(draft, 'wx', mode);
  try {
    await file.writeFile(data);
    if (sync) await file.datasync();
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    throw error;
  } finally {
    await file.close();
  }
  await rename(draft, path);
}

/** Makes a folder's renames survive a power cut, where the system allows: Windows cannot open a folder. */
export async function syncFolder(dir: string): Promise<void> {
  const folder = await openOnce(dir).catch(() => undefined);
  await folder?.sync().catch(() => {});
  await folder?.close();
}

/** The system has an open file's details in memory, so a trip through the thread pool would only cost time. */
export const statsOf = (file: FileHandle): BigIntStats => fstatSync(file.fd, { bigint: true });

/** Changes when a file is written to, or another takes its place. */
export const fileStateOf = (stats: BigIntStats): string => `${fileIdOf(stats)}:${stats.size}:${stats.mtimeNs}`;

/** Stays the same across a rename. The birth time tells a reused inode from the original. */
export const fileIdOf = (stats: BigIntStats): string => `${stats.ino}:${stats.birthtimeNs}`;
