import { resolve } from 'node:path';
import { SluiceError } from '../../../common/errors.ts';
import { isInside } from '../../engine/disk/inside.ts';

/** The folders that API clients may use. Nothing that they can send adds to it. */
export class AllowedFolders {
  readonly roots: () => string[];

  constructor(roots: () => string[]) {
    this.roots = roots;
  }

  contains(path: string): Promise<boolean> {
    return isInside(path, this.roots());
  }

  async require(path: string, field: string): Promise<void> {
    if (await this.contains(path)) return;
    throw new SluiceError(
      'forbidden',
      `${field}: ${resolve(path)} is not inside the allowed download folders (${this.roots().join(', ')}).`,
    );
  }
}
