import { basename } from 'node:path';
import { shell } from 'electron';
import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';

export async function openWithSystem(path: string): Promise<void> {
  const failure = await shell.openPath(path);
  if (failure) throw new SluiceError('unsupported', msg`${basename(path)} could not be opened: ${failure}`);
}
