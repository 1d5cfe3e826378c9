import { setTimeout as sleep } from 'node:timers/promises';
import { KiB } from '../../../../common/limits.ts';
import { extensionOf } from '../../../../common/numbered-names.ts';
import { VerbatimUrl } from '../../../../common/verbatim-url.ts';
import { mediaType } from '../../../net/http/media-type.ts';
import type { Reply } from '../../../net/http/request.ts';
import { dispositionName } from './content-disposition.ts';
import { looksLikeHtml, namesPage, SNIFF_BYTES } from './pages.ts';

const SEARCHED_BYTES = 128 * KiB;
const MOST_PAGES = 30;
/** A page that waits longer is renewing itself, as news pages do, and is not counting down. */
const LONGEST_WAIT_MS = 60_000;
const LEAST_RELOAD_MS = 1000;

export interface Refresh {
  delayMs: number;
  /** The page itself, if it names no other address. */
  url: URL;
}

/** Reads `5; url=/file.zip` in the loose forms that browsers take. */
export function parseRefresh(value: string, page: URL): Refresh | undefined {
  const [, seconds, rest = ''] = /^\s*(\d+|(?=\.))[\d.]*(?:$|[\s;,]+(?:url\s*=\s*)?(.*))/is.exec(value) ?? [];
  const address = /^(['"])(.*?)(?:\1|$)/s.exec(rest)?.[2] ?? rest.trim();
  const url = seconds === undefined ? null : VerbatimUrl.parse(address, page.href);
  return url && /^https?:$/.test(url.protocol) ? { delayMs: Number(seconds) * 1000, url } : undefined;
}

async function metaRefresh(html: string, page: URL): Promise<Refresh | undefined> {
  if (!/http-equiv/i.test(html)) return undefined;
  const { Parser } = await import('htmlparser2');
  let base = page;
  let refresh: Refresh | undefined;
  new Parser({
    onopentag(tag, { href, content = '', 'http-equiv': name }) {
      if (tag === 'base' && href) base = URL.parse(href, page.href) ?? base;
      if (tag === 'meta' && name?.trim().toLowerCase() === 'refresh') refresh ??= parseRefresh(content, base);
    },
  }).end(html);
  return refresh;
}

async function isPage({ status, headers, body }: Reply): Promise<boolean> {
  if (status >= 300 || dispositionName(headers['content-disposition'])) return false;
  if (!/^(text\/(html|plain)|application\/xhtml\+xml|)$/.test(mediaType(headers))) return false;
  const head = await body.peek(SNIFF_BYTES);
  // Scripts send files as text/html too, unless they remember to set the type.
  const isText = !head.subarray(0, SNIFF_BYTES).includes(0);
  return looksLikeHtml(head) || (isText && (mediaType(headers).includes('html') || headers.refresh !== undefined));
}

async function refreshOf(page: Reply): Promise<Refresh | undefined> {
  const header = page.headers.refresh;
  if (typeof header === 'string') return parseRefresh(Buffer.from(header, 'latin1').toString(), page.url);
  return metaRefresh((await page.body.peek(SEARCHED_BYTES)).toString(), page.url);
}

const namesFile = ({ pathname }: URL): boolean =>
  extensionOf(pathname.replace(/.*\//, '')) !== '' && !namesPage(pathname);

/**
 * Follows "your download will start shortly" pages as a browser does, and returns the reply that they lead to.
 * If they lead to no file, the first page was what the link meant, and is returned unread.
 */
export async function passWaitingPages<Routed extends Reply>(
  first: Routed,
  open: (url: URL, page: Routed) => Promise<Routed>,
  signal: AbortSignal,
): Promise<Routed> {
  let reply = first;
  let result: Routed | undefined;
  try {
    let waitedMs = 0;
    for (let pages = 0; await isPage(reply); pages++) {
      const refresh = await refreshOf(reply);
      const isReload = refresh?.url.href === reply.url.href;
      const delayMs = Math.max(refresh?.delayMs ?? 0, isReload ? LEAST_RELOAD_MS : 0);
      waitedMs += delayMs;
      const isOrdinary = !refresh || (isReload && /\.html?$|\/$/i.test(reply.url.pathname));
      if (isOrdinary || waitedMs > LONGEST_WAIT_MS || pages >= MOST_PAGES) {
        result = first;
        return first;
      }
      await sleep(delayMs, undefined, { signal });
      if (reply !== first) reply.body.close();
      reply = await open(refresh.url, reply);
    }
    const isMissingPage = reply.status >= 400 && reply.status < 429 && !namesFile(reply.url);
    result = isMissingPage ? first : reply;
    return result;
  } finally {
    for (const unused of [first, reply]) if (unused !== result) unused.body.close();
  }
}
