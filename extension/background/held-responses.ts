// Firefox cannot hold a download, which takes its name in the folder at once and may finish before Sluice answers.
// It can hold a response. So one that is sure to become a download is offered before it does.
import { findTab, WEB_PAGES } from '../browser.ts';
import { readOptions } from '../stored-options.ts';
import { heldKeysFor, offer } from './offer.ts';
import { candidateOf, header, mediaTypeOf, type Response, recordResponse } from './requests.ts';
import { refusalOf } from './rules.ts';

/** Firefox never shows these. Whatever is missing here is still caught, as a download. */
const SAVED_TYPES =
  /^(binary\/octet-stream|application\/(octet-stream|zip|gzip|zstd|java-archive|vnd\.(rar|debian\..*|android\..*)|x-(7z-compressed|apple-diskimage|bzip2|gzip|iso9660-image|msdos-program|msdownload|msi|rar-compressed|rpm|tar|xz|zip-compressed)))$/;

function becomesDownload(details: Response): boolean {
  if (details.statusCode !== 200) return false;
  if (/^\s*attachment/i.test(header(details.responseHeaders, 'content-disposition') ?? '')) return true;
  // Firefox looks into a file of no stated kind, and plays or shows some.
  return SAVED_TYPES.test(mediaTypeOf(details)) && !/\.(pdf|mp[34]|webm|ogg)($|[?#])/i.test(details.url);
}

/** Firefox closes a tab that was opened for a download, but not one whose request was cancelled. */
async function closeIfEmpty(tabId: number): Promise<void> {
  const tab = await findTab(tabId);
  if (tab?.url === 'about:blank' && tab.openerTabId !== undefined) await chrome.tabs.remove(tabId);
}

async function decide(details: Response): Promise<chrome.webRequest.BlockingResponse> {
  const request = recordResponse(details);
  const options = await readOptions();
  // Rules for types need the name, which Firefox works out only for a download.
  if (!options.isOn || options.asksFirst || options.onlyTypes.length + options.skippedTypes.length > 0) return {};
  const candidate = await candidateOf(request);
  // The rules are applied to the download again, when the popup can give its name.
  if (refusalOf(candidate, options, await heldKeysFor(candidate))) return {};
  request.isDecided = true;
  if (typeof (await offer(candidate)) === 'string') return {};
  void closeIfEmpty(details.tabId);
  return { cancel: true };
}

export function holdResponses(): void {
  // Chromium's types do not know that Firefox waits for a promise.
  const listener = (details: Response): undefined =>
    (becomesDownload(details) ? decide(details) : undefined) as undefined;
  // Not frames: a sandboxed one may be forbidden to download, which only Firefox knows.
  chrome.webRequest.onHeadersReceived.addListener(listener, { urls: WEB_PAGES, types: ['main_frame'] }, [
    'blocking',
    'responseHeaders',
  ]);
}
