import { VerbatimUrl } from '../../../common/verbatim-url.ts';
import { VERSION } from '../../../common/version.ts';
import { unescapeBuffer } from '../../files/names/percent.ts';
import { mayCarryCredentials } from '../credentials/scope.ts';

export const USER_AGENT = `Sluice/${VERSION}`;

const FOLLOW_REDIRECTS = new Set(['user-agent', 'referer']);
/** Browsers and their extensions pass these along, and they would change which bytes come back. */
const ENGINE_OWNED = /^(range|if-.*|accept-encoding|connection|content-length|transfer-encoding|te|upgrade|expect)$/;

function basicAuthorization({ username, password }: URL): string | undefined {
  if (!username && !password) return undefined;
  return `Basic ${unescapeBuffer(`${username}:${password}`).toString('base64')}`;
}

/** The given headers that may go from a download's own address, `home`, to `target`. */
export function headersAllowedAt(home: URL, target: URL, given: Record<string, string> = {}): Record<string, string> {
  const isHome = mayCarryCredentials(home, target);
  const allowed = Object.entries(given)
    .map(([name, value]) => [name.toLowerCase(), value] as const)
    .filter(([name]) => (isHome ? !ENGINE_OWNED.test(name) : FOLLOW_REDIRECTS.has(name)));
  return Object.fromEntries(allowed);
}

/** As a browser does, it tells another origin nothing of the page's path or query. */
export const referrerFor = (page: URL, target: URL): string =>
  page.origin + (page.origin === target.origin ? page.pathname + page.search : '/');

export function requestHeaders(home: URL, target: URL, given?: Record<string, string>): Record<string, string> {
  const headers: Record<string, string> = { 'user-agent': USER_AGENT, accept: '*/*', 'accept-encoding': 'identity' };
  const authorization = basicAuthorization(mayCarryCredentials(home, target) && !target.username ? home : target);
  if (authorization) headers.authorization = authorization;
  for (const [name, value] of Object.entries(headersAllowedAt(home, target, given))) {
    // Node sends one byte a character, and refuses wider ones.
    headers[name] = Buffer.from(value).toString('latin1');
  }
  return headers;
}

export function withoutCredentials(url: URL): URL {
  if (!url.username && !url.password) return url;
  return new VerbatimUrl(url.origin + url.pathname + url.search);
}

const ACRONYMS = new Set(['api', 'csrf', 'dnt', 'id', 'ip', 'md5', 'ua', 'xsrf']);

/** `user-agent` as `User-Agent`. Case should not matter, but some servers know a name only in its usual form. */
export const capitalize = (name: string): string =>
  name.replace(/[^-]+/g, (word) =>
    ACRONYMS.has(word) ? word.toUpperCase() : word.charAt(0).toUpperCase() + word.slice(1),
  );
