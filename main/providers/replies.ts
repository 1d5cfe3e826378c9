import { SluiceError } from '../../common/errors.ts';
import { MiB } from '../../common/limits.ts';
import { msg } from '../../common/message.ts';
import { isPageType, mediaType } from '../net/http/media-type.ts';
import type { Reply } from '../net/http/request.ts';

const LARGEST_TEXT = 32 * MiB;

/** The body of a page or an API reply. */
export async function textOf({ body, url }: Reply): Promise<string> {
  const data = await body.read(LARGEST_TEXT).finally(() => body.close());
  if (data.length > LARGEST_TEXT)
    throw new SluiceError('limit-exceeded', msg`${url.host} sent a page of more than 32 MiB.`);
  return data.toString();
}

/** Sharing services mark the real file with Content-Disposition, even when it is itself HTML. */
export const isPage = ({ headers }: Reply): boolean =>
  isPageType(mediaType(headers) ?? '') && !headers['content-disposition'];

/** A page that the engine would take for the file. A page may honour a range too. */
export const isPageInPlaceOfFile = (reply: Reply): boolean => reply.status < 300 && isPage(reply);
