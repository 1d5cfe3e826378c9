import { replacingFolder } from '../../common/archives.ts';
import { SluiceError } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';
import type { DownloadRecord } from './record.ts';

/** Once an archive has been deleted after extracting, a file of its name is some other download's. */
export function requireUndeleted(record: DownloadRecord): void {
  if (replacingFolder(record)) throw new SluiceError('not-found', msg`${record.name} has been moved or deleted.`);
}
