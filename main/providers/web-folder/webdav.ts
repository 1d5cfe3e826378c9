import type { ProviderCall } from '../provider.ts';
import { type Item, type Lister, sizeFrom, versionFrom } from './listing.ts';
import { asFolder, childName, pathBelow } from './paths.ts';
import { type Page, refusalOf, type Site } from './site.ts';
import { childrenNamed, childText, parseXml, type XmlElement } from './xml.ts';

const QUERY =
  '<?xml version="1.0" encoding="utf-8"?><propfind xmlns="DAV:"><prop>' +
  '<resourcetype/><getcontentlength/><getlastmodified/><getetag/></prop></propfind>';

export const propfind = (
  site: Site,
  folder: URL,
  within: URL,
  call: ProviderCall,
  isTriedOnce = false,
): Promise<Page> =>
  site.fetch(folder, call, {
    method: 'PROPFIND',
    body: QUERY,
    headers: { depth: '1', 'content-type': 'application/xml; charset=utf-8' },
    within,
    isTriedOnce,
    reads: ({ status }) => status === 207,
  });

/** The properties that the server has. Those that it lacks come in a `propstat` with another status. */
function propertiesOf(response: XmlElement): XmlElement {
  const found = childrenNamed(response, 'propstat').filter((stat) =>
    / 200\b/.test(childText(stat, 'status') ?? ' 200'),
  );
  return { ...response, children: found.flatMap((stat) => childrenNamed(stat, 'prop')[0]?.children ?? []) };
}

/** The members of a collection, or undefined if the reply is not about one. */
export function davItems(page: Page): Item[] | undefined {
  const root = page.status === 207 ? parseXml(page.text) : undefined;
  if (root?.name !== 'multistatus') return undefined;
  const folder = asFolder(page.url);
  const items: Item[] = [];
  for (const response of childrenNamed(root, 'response')) {
    // An href has no query or fragment, so these can only be parts of a name that the server left unescaped.
    const href = (childText(response, 'href') ?? '').trim().replace(/[#?]/g, encodeURIComponent);
    const url = URL.parse(href, folder.href);
    if (!url) continue;
    // Behind a proxy that ends TLS, a server may take itself for plain HTTP.
    if (url.host === folder.host) url.protocol = folder.protocol;
    const properties = propertiesOf(response);
    const isFolder = childrenNamed(childrenNamed(properties, 'resourcetype')[0], 'collection').length > 0;
    if (!isFolder && pathBelow(folder, url)?.length === 0) return undefined;
    const name = childName(folder, url);
    if (!name) continue;
    const size = sizeFrom(childText(properties, 'getcontentlength'));
    const version = versionFrom(size, childText(properties, 'getlastmodified'), childText(properties, 'getetag'));
    items.push({ name, isFolder, url: isFolder ? asFolder(url) : new URL(url.origin + url.pathname), size, version });
  }
  return items;
}

export const davLister =
  (site: Site, within: URL): Lister =>
  async (folder, call) => {
    const page = await propfind(site, folder, within, call);
    const items = davItems(page);
    if (!items) throw refusalOf(page);
    return items;
  };
