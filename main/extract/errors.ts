import { MAX_ARCHIVE_ENTRIES } from '../../common/archives.ts';
import { SluiceError } from '../../common/errors.ts';
import { count, type Message, msg } from '../../common/message.ts';
import { errnoOf } from '../files/disk-errors.ts';

export const notAnArchive = (name: string): SluiceError =>
  new SluiceError('unsupported', msg`${name} is not a zip, 7z, RAR or tar archive.`);

export const leftOutNote = (leftOut: number): Message =>
  msg`Sluice left out ${count(leftOut, 'item')}: devices, or links that lead outside the folder or cannot be made.`;

export const damaged = (detail: string | Message, cause?: unknown): SluiceError =>
  new SluiceError('bad-archive', msg`The archive is damaged, or a part of it is missing (${detail}).`, { cause });

export const endsEarly = (): SluiceError =>
  new SluiceError('bad-archive', msg`The archive ends too early. It is damaged, or a part of it is missing.`);

export const passwordProblem = (tried: string | undefined): SluiceError =>
  new SluiceError(
    'password-needed',
    tried ? msg`The password is wrong, or the archive is damaged.` : msg`The archive needs a password.`,
  );

export const tooManyEntries = (): SluiceError =>
  new SluiceError(
    'limit-exceeded',
    msg`The archive's list of files is too long. The limit is ${count(MAX_ARCHIVE_ENTRIES, 'file')}.`,
  );

export const isSystemError = (error: unknown): boolean =>
  Boolean((error as NodeJS.ErrnoException | undefined)?.syscall);

/** Explains an error from the file system, and passes any other on. A download's advice, to resume, would not fit. */
export function explainFileError(cause: unknown, dir: string): unknown {
  if (!isSystemError(cause)) return cause;
  switch (errnoOf(cause)) {
    case 'ENOSPC':
    case 'EDQUOT':
      return new SluiceError('disk-full', msg`The disk is full: no space is left in ${dir}.`, { cause });
    case 'EROFS':
    case 'EACCES':
    case 'EPERM':
      return new SluiceError('not-writable', msg`Sluice may not read or write in ${dir}.`, { cause });
    case 'ENOENT':
      return new SluiceError('folder-missing', msg`The folder ${dir}, or a file in it, is gone.`, { cause });
    case 'ENAMETOOLONG':
      return new SluiceError('limit-exceeded', msg`The archive holds a path that is too long for ${dir}.`, { cause });
    default:
      return new SluiceError('disk-error', msg`The disk reported ${errnoOf(cause)} in ${dir}.`, { cause });
  }
}
