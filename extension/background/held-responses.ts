// Firefox cannot hold a download, which takes its name in the folder at once and may finish before Sluice answers.
// It can hold a response. So one that is sure to become a download is offered before it does.
import { findTab, WEB_PAGES } from '../browser.ts';
import { readOptions } from '../stored-options.ts';
import { heldKeysFor, offer } from './offer.ts';
import { candidateOf, header, mediaTypeOf, type Response, recordResponse, type SeenRequest } from './requests.ts';
import { refusalOf } from './rules.ts';

/** Firefox never shows these. Whatever is missing here is still caught, as a download. */
const SAVED_TYPES =
  /^(binary\/octet-stream|application\/(octet-stream|zip|gzip|zstd|java-archive|vnd\.(rar|debian\..*|android\..*)|x-(7z-compressed|apple-diskimage|bzip2|gzip|iso9660-image|msdos-program|msdownload|msi|rar-compressed|rpm|tar|xz|zip-compressed)))$/;

const NEW_TAB_MS = 2000;

let newestTab: { id: number | undefined; at: number } | undefined;

function becomesDownload(details: Response): boolean {
  if (details.statusCode !== 200) return false;
  if (/^\s*attachment/i.test(header(details.responseHeaders, 'content-disposition') ?? '')) return true;
  // Firefox looks into a file of no stated kind, and plays or shows some.
  return SAVED_TYPES.test(mediaTypeOf(details)) && !/\.(pdf|mp[34]|webm|ogg)($|[?#])/i.test(details.url);
}

/** Firefox closes a tab that was opened for a download, but not one whose request was cancelled. */
async function closeIfEmpty({ tabId, startedAt }: SeenRequest): Promise<void> {
  const tab = await findTab(tabId);
  // An empty tab's address is hidden from the extension, but so is that of Firefox's own pages.
  const wasOpenedForIt = newestTab?.id === tabId && startedAt - newestTab.at < NEW_TAB_MS;
  if (!tab || tab.url || !wasOpenedForIt) return;
  // Closing a window's last tab could end the browser.
  if ((await chrome.tabs.query({ windowId: tab.windowId })).length > 1) await chrome.tabs.remove(tabId);
}

/** A link's `download` attribute shows in no request. It counts within one origin, unless the server gives a name. */
async function mayBeNamedByPage(details: Response, { chain, response }: SeenRequest): Promise<boolean> {
  const page = URL.parse((details as { originUrl?: string }).originUrl ?? '');
  if (/filename/i.test(response?.disposition ?? '') || page?.origin !== new URL(details.url).origin) return false;
  const isPlainLink = (url: string): boolean => {
    const links = [...document.links].filter(({ href }) => href === url);
    return links.length > 0 && !links.some((link) => link.hasAttribute('download'));
  };
  const script = { target: { tabId: details.tabId }, func: isPlainLink, args: [chain[0] ?? ''] as [string] };
  const frames = await chrome.scripting.executeScript({ ...script, injectImmediately: true }).catch(() => []);
  return !frames[0]?.result;
}

async function decide(details: Response): Promise<chrome.webRequest.BlockingResponse> {
  const request = recordResponse(details);
  const options = await readOptions();
  // Rules for types need the name, which Firefox works out only for a download.
  if (!options.isOn || options.asksFirst || options.onlyTypes.length + options.skippedTypes.length > 0) return {};
  const candidate = await candidateOf(request);
  // The rules are applied to the download again, when the popup can give its name.
  if (refusalOf(candidate, options, await heldKeysFor(candidate))) return {};
  if (await mayBeNamedByPage(details, request)) return {};
  request.isDecided = true;
  if (typeof (await offer(candidate)) === 'string') return {};
  void closeIfEmpty(request);
  return { cancel: true };
}

export function holdResponses(): void {
  chrome.tabs.onCreated.addListener(({ id }) => {
    newestTab = { id, at: Date.now() };
  });
  // Chromium's types do not know that Firefox waits for a promise.
  const listener = (details: Response): undefined =>
    (becomesDownload(details) ? decide(details) : undefined) as undefined;
  // Not frames: a sandboxed one may be forbidden to download, which only Firefox knows.
  chrome.webRequest.onHeadersReceived.addListener(listener, { urls: WEB_PAGES, types: ['main_frame'] }, [
    'blocking',
    'responseHeaders',
  ]);
}
