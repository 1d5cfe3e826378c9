import { htmlItems } from './html-index.ts';
import { type Item, type Lister, sizeFrom, versionFrom } from './listing.ts';
import { asFolder, encodePath, leadsElsewhere } from './paths.ts';
import { type Page, refusalOf, type Site } from './site.ts';
import { isIndexPage, LISTING_HEAD_BYTES } from './sniff.ts';
import { parseXml } from './xml.ts';

interface Row {
  name: string;
  isFolder: boolean;
  size: unknown;
  date: unknown;
}

/** nginx's `autoindex_format json`, and what Caddy sends to a client that asks for JSON. */
function jsonRows(text: string): Row[] | undefined {
  let list: unknown;
  try {
    list = JSON.parse(text);
  } catch {
    return undefined;
  }
  if (!Array.isArray(list)) return undefined;
  const isListing = list.every((row) => typeof row?.name === 'string' && ((row.type && row.mtime) || 'is_dir' in row));
  if (!isListing) return undefined;
  return list
    .filter(({ type }) => type !== 'other')
    .map(({ name, type, is_dir, size, mtime, mod_time }) => ({
      name: name.replace(/\/$/, ''),
      isFolder: type === 'directory' || is_dir === true,
      size,
      date: mtime ?? mod_time,
    }));
}

/** nginx's `autoindex_format xml`. */
function xmlRows(text: string): Row[] | undefined {
  const root = parseXml(text);
  if (root?.name !== 'list' || !root.children.every(({ attributes }) => attributes.mtime)) return undefined;
  return root.children
    .filter(({ name }) => name !== 'other')
    .map(({ name, text, attributes: { size, mtime } }) => ({
      name: text,
      isFolder: name === 'directory',
      size,
      date: mtime,
    }));
}

export const isHtml = ({ type }: Page): boolean => /html/.test(type);

/** The rows of a directory index, or undefined if the page is something else. */
export function indexItems(page: Page): Item[] | undefined {
  const { status, type, text, url } = page;
  if (status !== 200) return undefined;
  if (isHtml(page)) return isIndexPage(text.slice(0, LISTING_HEAD_BYTES)) ? htmlItems(text, url) : undefined;
  if (!url.pathname.endsWith('/')) return undefined;
  const rows = /json/.test(type) ? jsonRows(text) : xmlRows(text);
  return rows
    ?.filter(({ name }) => name !== '' && !leadsElsewhere(name))
    .map(({ name, isFolder, size, date }) => ({
      name,
      isFolder,
      url: new URL(asFolder(url).href + encodePath(name) + (isFolder ? '/' : '')),
      size: sizeFrom(size),
      version: versionFrom(sizeFrom(size), date),
    }));
}

/** A folder with a page of its own shows no index, so it gives that page and what the page links to in the folder. */
export function pageItems({ text, url }: Page): Item[] {
  const items = htmlItems(text, url);
  const name = 'index.html';
  return items.some((item) => item.name === name) ? items : [...items, { name, url: asFolder(url), isFolder: false }];
}

export const indexLister =
  (site: Site, within: URL): Lister =>
  async (folder, call) => {
    const page = await site.fetch(folder, call, { within });
    const items = indexItems(page) ?? (page.status === 200 && isHtml(page) && pageItems(page));
    if (!items) throw refusalOf(page);
    return items;
  };
