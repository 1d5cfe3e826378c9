import { KiB, MiB } from '../../common/limits.ts';
import { seededContent } from '../support/content.ts';
import { type Reply, type Responder, serveFile } from '../support/reply.ts';

/** Just over the size from which downloads are captured. */
export const BIG = seededContent(MiB + 200 * KiB + 7, 'big');
export const ATTACHMENT = { 'content-disposition': 'attachment' };

export const sendBig = (headers?: Reply['headers'], rate?: number) => serveFile(BIG, { headers, rate });

/** The first request, which is the browser's, never ends. So the browser cannot finish before Sluice answers. */
export function stallingFirst(respond: Responder): Responder {
  let count = 0;
  return (request) => ({ ...respond(request), ...(++count === 1 && { stop: { after: 64 * KiB, by: 'silence' } }) });
}
