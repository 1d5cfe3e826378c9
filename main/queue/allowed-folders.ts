import { SluiceError } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';
import { isInside } from '../files/inside.ts';
import type { DownloadRecord } from './record.ts';

/** A folder that was allowed when a client named it may since have been replaced by a symbolic link. */
export async function requireAllowedFolder({ allowedFolders }: DownloadRecord, dir: string): Promise<void> {
  if (!allowedFolders || (await isInside(dir, allowedFolders))) return;
  throw new SluiceError(
    'forbidden',
    msg`A symbolic link leads ${dir} out of the allowed download folders. Remove it, then retry.`,
  );
}
