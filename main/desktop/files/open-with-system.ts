import { basename } from 'node:path';
import { shell } from 'electron';
import { SluiceError } from '../../../common/errors.ts';

export async function openWithSystem(path: string): Promise<void> {
  const failure = await shell.openPath(path);
  if (failure) throw new SluiceError('unsupported', `${basename(path)} could not be opened: ${failure}`);
}
