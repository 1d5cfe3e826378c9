import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import type { Source } from '../../net/source.ts';

/** A folder's link may lack its last slash. With it, the link is the folder provider's, as if by a redirect. */
export function refuseFolder(url: URL, source: Source): never {
  const folder = new URL(url);
  folder.pathname = url.pathname.replace(/\/?$/, '/');
  source.checkRedirect?.(folder);
  throw new SluiceError('invalid-input', msg`This link is a folder, and not a file.`);
}
