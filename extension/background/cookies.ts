import type { BrowserContext, BrowserCookie } from '../../common/contract.ts';
import { MAX_BROWSER_COOKIE_BYTES, MAX_BROWSER_COOKIES } from '../../common/limits.ts';
import { containerOf, hostOf, isFirefox, isWithinDomain } from '../browser.ts';

type Cookie = chrome.cookies.Cookie;

interface CookieScope {
  container?: string;
  /** The page around the request. Left out, each link is a page of its own. */
  topUrl?: string;
  /** The names that the browser sent, if it has made the request. */
  sentCookies?: string[];
}

/** Browsers send secure cookies to these over http too. */
const THIS_COMPUTER = /^((.*\.)?localhost|127(\.\d+){3}|\[::1\])$/;

const domainOf = ({ domain }: Cookie): string => domain.replace(/^\./, '');

/** Firefox's first-party isolation is an older kind of partition. */
const partitionOf = (cookie: Cookie): string =>
  hostOf(cookie.partitionKey?.topLevelSite) || ((cookie as { firstPartyDomain?: string }).firstPartyDomain ?? '');

function goesTo(cookie: Cookie, host: string, { topUrl, sentCookies }: CookieScope): boolean {
  if (cookie.hostOnly ? host !== domainOf(cookie) : !isWithinDomain(host, domainOf(cookie))) return false;
  const partition = partitionOf(cookie);
  if (partition && !isWithinDomain(hostOf(topUrl) || host, partition)) return false;
  // Otherwise a page could have Sluice send another site the cookies that the browser held back.
  return !sentCookies || sentCookies.includes(cookie.name);
}

/** Sluice refuses a whole request that has a cookie which cannot be put in a header. */
const fitsInHeader = ({ name, value }: Cookie): boolean => !/[\p{Cc};]/u.test(name + value) && !name.includes('=');

/** The cookies of these links' hosts, and of no other. Past Sluice's limits, the first links' cookies are kept. */
export async function cookiesFor(urls: string[], scope: CookieScope): Promise<BrowserCookie[]> {
  const everyPartition = { partitionKey: {}, ...(isFirefox() && { firstPartyDomain: null }) };
  const stored = await chrome.cookies.getAll({ storeId: scope.container, ...everyPartition });
  // A partitioned cookie comes later, and so replaces an ordinary one of the same name.
  stored.sort((one, other) => partitionOf(one).length - partitionOf(other).length);
  const found = new Map<string, Cookie>();
  for (const host of new Set(urls.map(hostOf))) {
    for (const cookie of stored) {
      if (goesTo(cookie, host, scope)) found.set(`${cookie.domain} ${cookie.path} ${cookie.name}`, cookie);
    }
  }
  let bytes = 0;
  return [...found.values()]
    .filter(fitsInHeader)
    .slice(0, MAX_BROWSER_COOKIES)
    .filter(({ name, value, path }) => {
      bytes += (name + value + path).length;
      return bytes <= MAX_BROWSER_COOKIE_BYTES;
    })
    .map(({ name, value, domain, hostOnly, path, secure, expirationDate }) => ({
      name,
      value,
      domain,
      hostOnly,
      path,
      secure: secure && !THIS_COMPUTER.test(domain),
      expirationDate,
    }));
}

/** Browsers tell another site only which site a link was on, and tell an http link nothing of an https page. */
function referrerFor(urls: string[], from: string | undefined): string | undefined {
  const page = URL.parse(from ?? '');
  if (!page || (page.protocol === 'https:' && urls.some((url) => url.startsWith('http:')))) return undefined;
  const isSameOrigin = urls.every((url) => URL.parse(url)?.origin === page.origin);
  return isSameOrigin ? page.origin + page.pathname + page.search : `${page.origin}/`;
}

interface LinkSource {
  tab: chrome.tabs.Tab | undefined;
  frameUrl?: string;
  /** The page loads these itself, as it does an image or a video. */
  isEmbedded: boolean;
}

/** What the browser would send with links of a page. */
export async function contextFor(urls: string[], { tab, frameUrl, isEmbedded }: LinkSource): Promise<BrowserContext> {
  return {
    pageUrl: tab?.url,
    referrer: referrerFor(urls, frameUrl ?? tab?.url),
    userAgent: navigator.userAgent,
    cookies: await cookiesFor(urls, { container: containerOf(tab), topUrl: isEmbedded ? tab?.url : undefined }),
  };
}
