import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { isPositive } from './replies.ts';
import type { FtpSession } from './session.ts';

export async function currentFolder(session: FtpSession): Promise<string> {
  const path = /"((?:[^"]|"")*)"/.exec((await session.require('PWD')).text)?.[1];
  if (path === undefined) throw new SluiceError('bad-reply', msg`The FTP server did not say which folder it is in.`);
  return path.replaceAll('""', '"');
}

/**
 * The server's own path for a folder, which on most servers has symlinks resolved, or nothing if `path` is no folder.
 * The session goes back to where it was, because the paths in links are relative to that.
 */
export async function realFolder(session: FtpSession, path: string): Promise<string | undefined> {
  const home = await currentFolder(session);
  if (path === '') return home;
  if (!isPositive(await session.attempt('CWD', path))) return undefined;
  const real = await currentFolder(session);
  await returnTo(session, home);
  return real;
}

export async function returnTo({ control }: FtpSession, home: string): Promise<void> {
  if (!isPositive(await control.send('CWD', home))) control.close();
}
