import type { BrowserContext } from '../../common/contract.ts';
import { SluiceError } from '../../common/errors.ts';
import { MAX_STORED_COOKIE_BYTES } from '../../common/limits.ts';
import { byteSize, msg } from '../../common/message.ts';
import { publicLink } from '../links/url.ts';
import type { Access } from './record.ts';

/** A page's address without its login, if it is http or https. Any other could start a program when it is opened. */
export function pageLink(text = ''): string | undefined {
  const url = URL.parse(text);
  return url && /^https?:$/.test(url.protocol) ? publicLink(url.href) : undefined;
}

/** What makes Sluice's requests look to a server like the browser's. */
export function browserAccess({ referrer, userAgent, cookies }: BrowserContext): Pick<Access, 'headers' | 'cookies'> {
  const referer = pageLink(referrer)?.split('#')[0];
  return {
    headers: { ...(referer && { referer }), ...(userAgent && { 'user-agent': userAgent }) },
    cookies: cookies.length > 0 ? cookies : undefined,
  };
}

export function refuseTooManyCookies({ cookies }: BrowserContext, links: number): void {
  if (JSON.stringify(cookies).length * links <= MAX_STORED_COOKIE_BYTES) return;
  throw new SluiceError(
    'limit-exceeded',
    msg`The cookies for so many links are larger than the limit of ${byteSize(MAX_STORED_COOKIE_BYTES)}. Add fewer links at a time.`,
  );
}
