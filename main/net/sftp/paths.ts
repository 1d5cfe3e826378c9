import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { unescapeBuffer } from '../../files/names/percent.ts';
import { serverKey } from '../server-key.ts';

/** The path that a link names. As in curl, `/~/` is the home folder, which is where relative paths start. */
export function remotePath({ pathname }: URL): string {
  const path = unescapeBuffer(pathname).toString() || '/';
  if (path.includes('\0')) throw new SluiceError('invalid-input', msg`The link has a null character in its path.`);
  return path.replace(/^\/~(?=\/|$)/, '.');
}

/** A link to `path` on the same server, without the login. */
export function linkTo(server: URL, path: string): string {
  const fromRoot = path.replace(/^\.(?=\/|$)/, '/~');
  return serverKey(server) + fromRoot.split('/').map(encodeURIComponent).join('/');
}
