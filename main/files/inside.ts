import { lstat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { realpath } from './file-system.ts';

/** Where a path really leads, although its last parts may not exist yet. Undefined for a link to nowhere. */
async function destination(path: string): Promise<string | undefined> {
  const real = await realpath(path).catch(() => undefined);
  if (real !== undefined) return real;
  const found = await lstat(path).catch(() => undefined);
  if (dirname(path) === path) return found && path;
  // Anything else that is there was created a moment ago, by a download beside this one.
  if (found?.isSymbolicLink()) return undefined;
  const parent = await destination(dirname(path));
  return parent && join(parent, basename(path));
}

/** Whether a path lies in one of the folders once symbolic links are followed. */
export async function isInside(path: string, folders: string[]): Promise<boolean> {
  const [target, ...roots] = await Promise.all([path, ...folders].map((one) => destination(resolve(one))));
  return roots.some((root) => {
    const way = root === undefined || target === undefined ? '..' : relative(root, target);
    return way.split(sep, 1)[0] !== '..' && !isAbsolute(way);
  });
}
