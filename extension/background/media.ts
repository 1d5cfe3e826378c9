// The streams and media files that each tab plays.
import type { BrowserContext } from '../../common/contract.ts';
import { SluiceError } from '../../common/errors.ts';
import { fileKind } from '../../common/file-kind.ts';
import { KiB } from '../../common/limits.ts';
import { msg } from '../../common/message.ts';
import type { StreamChoices, VideoQuality } from '../../common/video.ts';
import { findTab, nameInLink, WEB_PAGES, withoutFragment } from '../browser.ts';
import { forget, type Media, recall, revise } from '../session.ts';
import { showMediaCount } from './badge.ts';
import { contextFor } from './cookies.ts';
import { header, mediaTypeOf, type Response, sizeOf } from './requests.ts';
import { callSluice } from './sluice.ts';

const MOST_IN_A_TAB = 30;
/** Anything smaller is a page's chime or animation. */
const SMALLEST_FILE = 100 * KiB;
/** A player asks for its first quality and sound this soon after the list of them. */
const VARIANT_MS = 2000;
const LONGEST_TITLE = 150;

function kindOf(details: Response): Media['kind'] | undefined {
  const type = mediaTypeOf(details);
  const name = nameInLink(details.url).toLowerCase();
  if (type.endsWith('mpegurl') || name.endsWith('.m3u8')) return 'hls';
  if (type === 'application/dash+xml' || name.endsWith('.mpd')) return 'dash';
  // What a script fetches is a stream's segment.
  if (details.type !== 'media' || type === 'video/mp2t' || /\.(ts|m4s)$/.test(name)) return undefined;
  if ((sizeOf(details) ?? Infinity) < SMALLEST_FILE) return undefined;
  return type.startsWith('audio/') || fileKind(name) === 'audio' ? 'audio' : 'video';
}

const folderOf = (url: string): string => new URL('.', url).href;

/** A guess, because the extension cannot read a response. The popup asks Sluice, and lists a wrong guess after all. */
function belongsTo(found: Omit<Media, 'isVariant'>, stream: Media): boolean {
  if (stream.isVariant || stream.frameId !== found.frameId || !['hls', 'dash'].includes(stream.kind)) return false;
  return found.url.startsWith(folderOf(stream.url)) || (found.kind === 'hls' && found.at - stream.at < VARIANT_MS);
}

async function addMedia(details: Response, kind: Media['kind']): Promise<void> {
  const { tabId, frameId, url, timeStamp: at } = details;
  const tab = await findTab(tabId);
  if (!tab?.url || tab.incognito) return;
  // Firefox names the frame, and Chromium its origin.
  const referrer = (details as { documentUrl?: string }).documentUrl ?? (frameId === 0 ? tab.url : details.initiator);
  const found = { url, kind, size: sizeOf(details), frameId, referrer, pageUrl: withoutFragment(tab.url), at };
  await revise(`media:${tabId}`, (all = []) => {
    if (all.length >= MOST_IN_A_TAB || all.some((media) => media.url === url)) return all;
    return [...all, { ...found, isVariant: all.some((stream) => belongsTo(found, stream)) }];
  });
  await showMediaCount(tabId);
}

async function keepMedia(tabId: number, isKept: (media: Media) => boolean): Promise<void> {
  if (!(await recall(`media:${tabId}`))) return;
  await revise(`media:${tabId}`, (all = []) => all.filter(isKept));
  await showMediaCount(tabId);
}

function onResponse(details: Response): undefined {
  const { tabId, method, statusCode, timeStamp } = details;
  if (tabId < 0 || method !== 'GET' || ![200, 206, 304].includes(statusCode)) return;
  if (details.type !== 'main_frame') {
    const kind = kindOf(details);
    if (kind) void addMedia(details, kind);
  } else if (mediaTypeOf(details) === 'text/html' && !header(details.responseHeaders, 'content-disposition')) {
    // A page that is loaded again may get other links.
    void keepMedia(tabId, ({ at }) => at > timeStamp);
  }
}

export function watchMedia(): void {
  const filter: chrome.webRequest.RequestFilter = { urls: WEB_PAGES, types: ['main_frame', 'media', 'xmlhttprequest'] };
  chrome.webRequest.onResponseStarted.addListener(onResponse, filter, ['responseHeaders']);
  chrome.tabs.onUpdated.addListener((tabId, { status, url }, tab) => {
    if (status || url) void keepMedia(tabId, ({ pageUrl }) => pageUrl === withoutFragment(tab.url ?? ''));
  });
  chrome.tabs.onRemoved.addListener((tabId) => void forget(`media:${tabId}`));
}

async function contextOf(tabId: number, { url, referrer }: Media): Promise<BrowserContext> {
  const tab = await findTab(tabId);
  if (!tab) throw new SluiceError('not-found', msg`The video's tab has been closed.`);
  return contextFor([url], { tab, frameUrl: referrer, isEmbedded: true });
}

export async function choicesOf(tabId: number, media: Media): Promise<StreamChoices> {
  return callSluice('streamChoices', { url: media.url, ...(await contextOf(tabId, media)) });
}

/** Undefined leaves the name to Sluice. */
function nameFor(title: string | undefined, { kind, url }: Media, quality?: VideoQuality): string | undefined {
  // A slash in a name would be taken for a folder.
  const stem = [...(title ?? '').replace(/[/\\]/g, '-').trim()].slice(0, LONGEST_TITLE).join('');
  const isStream = kind === 'hls' || kind === 'dash';
  const inLink = nameInLink(url);
  const ownEnding = fileKind(inLink) === 'other' ? undefined : inLink.slice(inLink.lastIndexOf('.'));
  const ending = isStream ? (quality === 'audio' ? '.m4a' : '.mp4') : ownEnding;
  return stem && ending ? stem + ending : undefined;
}

export async function saveMedia(tabId: number, media: Media, quality?: VideoQuality): Promise<void> {
  const name = nameFor((await findTab(tabId))?.title, media, quality);
  const video = media.kind === 'hls' || media.kind === 'dash' ? { quality } : undefined;
  await callSluice('addFromBrowser', { links: [{ url: media.url, name }], video, ...(await contextOf(tabId, media)) });
}
