import { lstat, realpath } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { SluiceError } from '../../../common/errors.ts';

/** Where a path really leads, although its last parts may not exist yet. Undefined for a link to nowhere. */
async function destination(path: string): Promise<string | undefined> {
  const real = await realpath(path).catch(() => undefined);
  if (real !== undefined) return real;
  if (dirname(path) === path || (await lstat(path).catch(() => undefined))) return undefined;
  const parent = await destination(dirname(path));
  return parent && join(parent, basename(path));
}

/** The folders that API clients may use. Nothing that they can send adds to it. */
export class AllowedFolders {
  readonly roots: () => string[];

  constructor(roots: () => string[]) {
    this.roots = roots;
  }

  async contains(path: string): Promise<boolean> {
    const [target, ...roots] = await Promise.all([path, ...this.roots()].map((one) => destination(resolve(one))));
    return roots.some((root) => {
      const way = root === undefined || target === undefined ? '..' : relative(root, target);
      return way.split(sep, 1)[0] !== '..' && !isAbsolute(way);
    });
  }

  async require(path: string, field: string): Promise<void> {
    if (await this.contains(path)) return;
    throw new SluiceError(
      'forbidden',
      `${field}: ${resolve(path)} is not inside the allowed download folders (${this.roots().join(', ')}).`,
    );
  }
}
