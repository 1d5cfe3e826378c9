import { resolve } from 'node:path';
import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { isInside } from '../../files/inside.ts';

/** The folders that API clients may use. Nothing that they can send adds to it. */
export class AllowedFolders {
  readonly roots: () => Promise<string[]>;

  constructor(roots: () => Promise<string[]>) {
    this.roots = roots;
  }

  async contains(path: string): Promise<boolean> {
    return isInside(path, await this.roots());
  }

  async require(path: string, field: string): Promise<void> {
    if (await this.contains(path)) return;
    throw new SluiceError(
      'forbidden',
      msg`${field}: ${resolve(path)} is not inside the allowed download folders (${(await this.roots()).join(', ')}).`,
    );
  }
}
