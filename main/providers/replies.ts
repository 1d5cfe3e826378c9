import { SluiceError } from '../../common/errors.ts';
import { MiB } from '../../common/limits.ts';
import { msg } from '../../common/message.ts';
import { isPageType } from '../net/content-kind.ts';
import { mediaType } from '../net/http/media-type.ts';
import type { Reply } from '../net/http/request.ts';

export const LARGEST_PAGE = 32 * MiB;

export async function bytesOf({ body, url }: Reply): Promise<Buffer> {
  const data = await body.read(LARGEST_PAGE).finally(() => body.close());
  if (data.length > LARGEST_PAGE)
    throw new SluiceError('limit-exceeded', msg`${url.host} sent a page of more than 32 MiB.`);
  return data;
}

/** The body of a page or an API reply. */
export const textOf = async (reply: Reply): Promise<string> => (await bytesOf(reply)).toString();

/** Sharing services mark the real file with Content-Disposition, even when it is itself HTML. */
export const isPage = ({ headers }: Reply): boolean =>
  isPageType(mediaType(headers)) && !headers['content-disposition'];

/** A page that the engine would take for the file. A page may honour a range too. */
export const isPageInPlaceOfFile = (reply: Reply): boolean => reply.status < 300 && isPage(reply);
