import { SluiceError, toProblem } from '../../common/errors.ts';
import { MAX_OFFERED_LINKS } from '../../common/extension.ts';
import { count, type Message, msg } from '../../common/message.ts';
import { containerOf, isFirefox, isWebLink, nameInLink, WEB_PAGES } from '../browser.ts';
import { recall } from '../session.ts';
import { readOptions } from '../stored-options.ts';
import { loadLanguage, text } from '../text.ts';
import { contextFor } from './cookies.ts';
import { saveMedia } from './media.ts';
import { callApp } from './native-port.ts';
import { addNote } from './notes.ts';
import { linksIn, type PageLink } from './page-links.ts';
import { MADE_BY_PAGE, PRIVATE_WINDOW } from './rules.ts';
import { callSluice } from './sluice.ts';

type Click = chrome.contextMenus.OnClickData;
type Tab = chrome.tabs.Tab & { id: number };

async function saveOne(url: string | undefined, { frameUrl }: Click, tab: Tab, isEmbedded: boolean): Promise<void> {
  if (!isWebLink(url)) throw new SluiceError('unsupported', MADE_BY_PAGE);
  try {
    await callSluice('addFromBrowser', {
      links: [{ url }],
      ...(await contextFor([url], { tab, frameUrl, isEmbedded })),
    });
  } catch (error) {
    await addNote(nameInLink(url), toProblem(error));
    await chrome.downloads.download({ url, ...(isFirefox() && { cookieStoreId: containerOf(tab) }) });
  }
}

/** A player that is fed by a script has no link of its own, so its frame's stream is meant. */
async function savePlayer(click: Click, tab: Tab): Promise<void> {
  const inFrame = (await recall(`media:${tab.id}`))?.filter(({ frameId }) => frameId === (click.frameId ?? 0)) ?? [];
  const media = isWebLink(click.srcUrl)
    ? inFrame.find(({ url }) => url === click.srcUrl)
    : inFrame.findLast(({ kind, isVariant }) => (kind === 'hls' || kind === 'dash') && !isVariant);
  await (media ? saveMedia(tab.id, media) : saveOne(click.srcUrl, click, tab, true));
}

function requireSome(links: PageLink[]): string[] {
  if (links.length === 0) throw new SluiceError('not-found', msg`No links were found there.`);
  if (links.length > MAX_OFFERED_LINKS) {
    throw new SluiceError(
      'limit-exceeded',
      msg`There are more than ${count(MAX_OFFERED_LINKS, 'link')}. Select some of them.`,
    );
  }
  return links.map(({ url }) => url);
}

async function saveSelection({ frameId = 0, frameUrl }: Click, tab: Tab): Promise<void> {
  const urls = requireSome(await linksIn(tab.id, frameId));
  const context = await contextFor(urls, { tab, frameUrl, isEmbedded: false });
  await callSluice('addFromBrowser', { links: urls.map((url) => ({ url })), ...context });
}

async function offerAll(_: Click, tab: Tab): Promise<void> {
  const links = await linksIn(tab.id);
  await callApp('offerLinks', { links, browser: await contextFor(requireSome(links), { tab, isEmbedded: false }) });
}

interface Item {
  title: Message;
  run(click: Click, tab: Tab): Promise<void>;
}

/** By the place that was clicked. */
const ITEMS = {
  link: { title: msg`Download this link with Sluice`, run: (click, tab) => saveOne(click.linkUrl, click, tab, false) },
  image: { title: msg`Download this image with Sluice`, run: (click, tab) => saveOne(click.srcUrl, click, tab, true) },
  video: { title: msg`Download this video with Sluice`, run: savePlayer },
  audio: { title: msg`Download this audio with Sluice`, run: savePlayer },
  selection: { title: msg`Download the selected links with Sluice`, run: saveSelection },
  page: { title: msg`Download all links with Sluice…`, run: offerAll },
} satisfies Record<string, Item>;

type Place = keyof typeof ITEMS;

const createMenus = (): Promise<void> =>
  navigator.locks.request('menus', async () => {
    const [{ server }] = await Promise.all([readOptions(), loadLanguage()]);
    await chrome.contextMenus.removeAll();
    for (const place of Object.keys(ITEMS) as Place[]) {
      // A server has no dialog in which to pick among a page's links.
      if (place === 'page' && server) continue;
      const targets = place === 'link' || place === 'image' ? { targetUrlPatterns: WEB_PAGES } : {};
      const title = text(ITEMS[place].title);
      chrome.contextMenus.create({ id: place, title, contexts: [place], documentUrlPatterns: WEB_PAGES, ...targets });
    }
  });

async function onClicked(click: Click, tab: chrome.tabs.Tab | undefined): Promise<void> {
  if (tab?.id === undefined) return;
  if (tab.incognito) return addNote('', PRIVATE_WINDOW);
  try {
    await ITEMS[click.menuItemId as Place].run(click, tab as Tab);
  } catch (error) {
    await addNote(tab.title ?? '', toProblem(error));
  }
}

export function addMenus(): void {
  chrome.runtime.onInstalled.addListener(createMenus);
  chrome.runtime.onStartup.addListener(createMenus);
  chrome.storage.local.onChanged.addListener(createMenus);
  chrome.contextMenus.onClicked.addListener(onClicked);
}
