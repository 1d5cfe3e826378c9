import type { IncomingHttpHeaders } from 'node:http';
import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { VerbatimUrl } from '../../../common/verbatim-url.ts';

const REDIRECTS = new Set([301, 302, 303, 307, 308]);

/** Where a reply redirects to, if it does. */
export function redirectTarget({
  status,
  headers,
  url,
}: {
  status: number;
  headers: IncomingHttpHeaders;
  url: URL;
}): URL | undefined {
  if (!REDIRECTS.has(status) || headers.location === undefined) return undefined;
  // Node gives one character a byte. Escaping each keeps any encoding whole, and existing escapes as they are.
  const escaped = headers.location.replace(/[\x80-\xff]/g, (raw) => `%${raw.charCodeAt(0).toString(16).toUpperCase()}`);
  const target = VerbatimUrl.parse(escaped, url);
  if (target?.protocol === 'http:' || target?.protocol === 'https:') return target;
  throw new SluiceError('bad-redirect', msg`${url.host} redirected to an address that is not an HTTP or HTTPS link.`);
}
