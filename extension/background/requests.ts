// The downloads API leaves out a request's method, headers, redirects and tab, so recent requests are kept here.
import { containerOf, findTab, isFirefox, isWebLink, WEB_PAGES, withoutFragment } from '../browser.ts';
import type { Candidate } from '../session.ts';

const MOST_KEPT = 200;
/** Firefox reports requests in batches, often after the download that one of them became. */
const LATE_EVENT_MS = 3000;
const POLL_MS = 25;

export type Response = chrome.webRequest.OnHeadersReceivedDetails;
type Details = chrome.webRequest.WebRequestDetails;
type Headers = chrome.webRequest.HttpHeader[] | undefined;

export interface SeenRequest {
  /** The addresses that were asked for with the last one's method. */
  chain: string[];
  method: string;
  tabId: number;
  isTopLevel: boolean;
  isPrivate: boolean;
  startedAt: number;
  container?: string;
  referrer?: string;
  userAgent?: string;
  /** The names of the cookies that were sent or set. Undefined if the script was stopped since the request went out. */
  sentCookies?: string[];
  response?: Pick<Candidate, 'size' | 'contentType' | 'etag' | 'lastModified'> & { disposition?: string };
  /** It has been decided on, before the browser made a download of it. */
  isDecided?: boolean;
}

const recent = new Map<string, SeenRequest>();

const headersNamed = (headers: Headers, wanted: string): string[] =>
  (headers ?? []).filter(({ name }) => name.toLowerCase() === wanted).map(({ value }) => value ?? '');

export const header = (headers: Headers, name: string): string | undefined => headersNamed(headers, name)[0];

export const mediaTypeOf = ({ responseHeaders }: Response): string =>
  (header(responseHeaders, 'content-type') ?? '').replace(/;.*/, '').trim().toLowerCase();

/** The whole file's size, if the response tells it. */
export function sizeOf({ responseHeaders, statusCode }: Response): number | undefined {
  if ((header(responseHeaders, 'content-encoding') ?? 'identity') !== 'identity') return undefined;
  const figure = header(responseHeaders, statusCode === 206 ? 'content-range' : 'content-length');
  const size = Number(/(?:^|\/)(\d+)$/.exec(figure ?? '')?.[1]);
  return Number.isSafeInteger(size) ? size : undefined;
}

const cookieName = (pair: string): string => pair.replace(/=.*/s, '').trim();

function track(details: Details): SeenRequest {
  const request = recent.get(details.requestId) ?? {
    chain: [],
    method: details.method,
    tabId: details.tabId,
    isTopLevel: details.type === 'main_frame',
    isPrivate: Boolean((details as { incognito?: boolean }).incognito),
    startedAt: details.timeStamp,
    container: containerOf(details),
  };
  // A form's address is no link to the file that it redirects to.
  if (request.method !== details.method) Object.assign(request, { method: details.method, chain: [] });
  const url = withoutFragment(details.url);
  if (request.chain.at(-1) !== url) request.chain.push(url);
  recent.set(details.requestId, request);
  if (recent.size > MOST_KEPT) recent.delete(recent.keys().next().value as string);
  return request;
}

function recordRequest(details: chrome.webRequest.OnSendHeadersDetails): void {
  const request = track(details);
  const names = header(details.requestHeaders, 'cookie')?.split(';').map(cookieName) ?? [];
  request.sentCookies = [...(request.sentCookies ?? []), ...names];
  request.referrer = header(details.requestHeaders, 'referer');
  request.userAgent = header(details.requestHeaders, 'user-agent');
}

export function recordResponse(details: Response): SeenRequest {
  const request = track(details);
  const headers = details.responseHeaders;
  // Firefox joins several of these with line breaks.
  const setCookies = headersNamed(headers, 'set-cookie').flatMap((value) => value.split('\n'));
  request.sentCookies?.push(...setCookies.map(cookieName));
  request.response = {
    size: sizeOf(details),
    contentType: header(headers, 'content-type'),
    etag: header(headers, 'etag'),
    lastModified: header(headers, 'last-modified'),
    disposition: header(headers, 'content-disposition'),
  };
  return request;
}

/** The latest request that led to this address. It is given once, so that it is not taken for a later download's. */
export async function takeRequestFor(url: string): Promise<SeenRequest | undefined> {
  const wanted = withoutFragment(url);
  for (let waitedMs = 0; isWebLink(url); waitedMs += POLL_MS) {
    const [id, request] = [...recent].findLast(([, { chain }]) => chain.includes(wanted)) ?? [];
    if (request?.response || waitedMs >= LATE_EVENT_MS) {
      if (id) recent.delete(id);
      return request;
    }
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
}

export async function candidateOf(request: SeenRequest): Promise<Candidate> {
  const { chain, method, startedAt, container, referrer, userAgent, sentCookies } = request;
  const { disposition: _, ...response } = request.response ?? {};
  const tab = await findTab(request.tabId);
  // A link that opens in a new tab has its page in the tab that opened it.
  const page = /^https?:/.test(tab?.url ?? '') ? tab : await findTab(tab?.openerTabId);
  return {
    ...response,
    url: chain.at(-1) ?? '',
    firstUrl: chain.length > 1 ? chain[0] : undefined,
    chain,
    method,
    startedAt,
    container,
    referrer,
    userAgent: userAgent ?? navigator.userAgent,
    sentCookies,
    isPrivate: request.isPrivate || Boolean(tab?.incognito),
    pageUrl: page?.url ?? referrer,
    topUrl: request.isTopLevel ? undefined : tab?.url,
  };
}

export function watchRequests(): void {
  const filter: chrome.webRequest.RequestFilter = {
    urls: WEB_PAGES,
    types: ['main_frame', 'sub_frame', 'object', 'other'],
  };
  // Without this, Chromium hides cookies and the referrer.
  const extra = isFirefox() ? [] : (['extraHeaders'] as const);
  chrome.webRequest.onSendHeaders.addListener(recordRequest, filter, ['requestHeaders', ...extra]);
  chrome.webRequest.onHeadersReceived.addListener((details) => void recordResponse(details), filter, [
    'responseHeaders',
    ...extra,
  ]);
}
