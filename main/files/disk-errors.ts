import { type ErrorCode, SluiceError } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';

export const errnoOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

/** Trouble that the user can mend, after which the download continues where it was. */
export const isDiskTrouble = (code: ErrorCode): boolean =>
  code === 'disk-full' || code === 'folder-missing' || code === 'not-writable' || code === 'disk-error';

/** The process or the system can open no more files or sockets for now. */
export const isOutOfDescriptors = (error: unknown): boolean =>
  ['EMFILE', 'ENFILE', 'too-many-open-files'].includes(errnoOf(error) ?? '');

/** For `catch`. A file that could not be opened for want of a descriptor must not pass for an unreadable one. */
export function ignoreUnlessShortage(error: unknown): undefined {
  if (isOutOfDescriptors(error)) throw error;
}

export const TOO_MANY_OPEN_FILES = msg`Too many files are open. Close other programs, or raise the limit (ulimit -n).`;

const folderMissing = (dir: string): SluiceError =>
  new SluiceError('folder-missing', msg`The folder ${dir} is missing. Reconnect its drive or create it, then resume.`);

/** Explains an error from the file system, and passes any other on. */
export function explainDiskError(error: unknown, dir: string): unknown {
  if (error instanceof SluiceError || !(error as NodeJS.ErrnoException | undefined)?.syscall) return error;
  return Object.assign(errorFor(errnoOf(error), dir), { cause: error });
}

function errorFor(errno: string | undefined, dir: string): SluiceError {
  switch (errno) {
    case 'ENOSPC':
    case 'EDQUOT':
      return new SluiceError('disk-full', msg`The disk is full: no space is left in ${dir}. Free some, then resume.`);
    case 'ENOENT':
      return folderMissing(dir);
    case 'ENOTDIR':
    case 'EEXIST':
      return new SluiceError(
        'folder-missing',
        msg`${dir} is not a folder. Move the file that is in its way, then resume.`,
      );
    case 'EROFS':
      return new SluiceError('not-writable', msg`The folder ${dir} is read-only. Make it writable, then resume.`);
    case 'EACCES':
    case 'EPERM':
    case 'EBUSY':
      return new SluiceError(
        'not-writable',
        msg`Sluice may not write or rename in ${dir}. Check its permissions and close programs that use the file, then resume.`,
      );
    case 'EMFILE':
    case 'ENFILE':
      return new SluiceError('too-many-open-files', TOO_MANY_OPEN_FILES);
    case 'EFBIG':
      return new SluiceError(
        'disk-error',
        msg`The drive of ${dir} cannot hold a file this large. Choose another drive.`,
      );
    default:
      return new SluiceError('disk-error', msg`The disk reported ${errno} in ${dir}. Check the drive, then resume.`);
  }
}

/** Undefined where the path does not exist. */
export const unlessMissing = <Value>(work: Promise<Value>): Promise<Value | undefined> =>
  work.catch((error: unknown) => {
    if (errnoOf(error) === 'ENOENT') return undefined;
    throw error;
  });
