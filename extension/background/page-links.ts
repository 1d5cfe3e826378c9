import { MAX_URL_LENGTH } from '../../common/limits.ts';
import { isWebLink, withoutFragment } from '../browser.ts';

export interface PageLink {
  url: string;
  name?: string;
}

/** Runs inside the page, so it can use nothing else from this file. */
function readLinks(isSelectionOnly: boolean): PageLink[] {
  const selection = getSelection();
  const anchors = [...document.links].filter((link) => !isSelectionOnly || selection?.containsNode(link, true));
  const links = anchors.map((link) => ({ url: link.href, name: link.textContent?.trim().slice(0, 200) || undefined }));
  if (!isSelectionOnly || links.length > 0) return links;
  // Addresses that are only written out.
  return (String(selection).match(/https?:\/\/[^\s<>"]*[^\s<>".,;)]/g) ?? []).map((url) => ({ url }));
}

/** The http and https links in one frame's selection, or in all the tab's frames. Each is given once. */
export async function linksIn(tabId: number, selectionFrame?: number): Promise<PageLink[]> {
  const target = selectionFrame === undefined ? { tabId, allFrames: true } : { tabId, frameIds: [selectionFrame] };
  const frames = await chrome.scripting.executeScript({
    target,
    func: readLinks,
    args: [selectionFrame !== undefined],
  });
  const links = new Map<string, PageLink>();
  for (const link of frames.flatMap(({ result }) => result ?? [])) {
    const url = withoutFragment(link.url);
    if (isWebLink(url) && url.length <= MAX_URL_LENGTH && !links.has(url))
      links.set(url, { url, name: link.name ?? undefined });
  }
  return [...links.values()];
}
