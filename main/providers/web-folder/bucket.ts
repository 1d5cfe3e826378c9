import { SluiceError } from '../../../common/errors.ts';
import { MAX_LINKS } from '../../../common/limits.ts';
import { msg } from '../../../common/message.ts';
import type { ProviderCall } from '../provider.ts';
import { type Item, type Opened, sizeFrom, versionFrom } from './listing.ts';
import { asFolder, decodeSegment, encodePath, folderName, leadsElsewhere } from './paths.ts';
import { type Page, refusalOf, type Site } from './site.ts';
import { isBucketListing } from './sniff.ts';
import { childrenNamed, childText, parseXml, type XmlElement } from './xml.ts';

/** A store may send empty pages while it passes over deleted keys, but not for ever. */
const MOST_EMPTY_PAGES = 1000;

const folderOf = (prefix: string): string => prefix.slice(0, prefix.lastIndexOf('/') + 1);

function listingUrl(bucket: URL, query: Record<string, string>): URL {
  const pairs = Object.entries(query).map(([name, value]) => `${name}=${encodePath(value).replaceAll('/', '%2F')}`);
  return new URL(`?${pairs.join('&')}`, bucket);
}

/** Keys are asked for URL-encoded, since XML cannot hold every character. Not every store does as asked. */
function keyIn(result: XmlElement, element: XmlElement, name: string): string {
  const text = childText(element, name) ?? '';
  if (childText(result, 'EncodingType') !== 'url') return text;
  return decodeSegment(Buffer.from(text.replaceAll('+', ' ')).toString('latin1'));
}

function itemFor(bucket: URL, prefix: string, key: string, object: XmlElement): Item | undefined {
  const base = folderOf(prefix);
  const [name = '', ...deeper] = key.slice(base.length).split('/');
  // The key that equals the prefix only marks the folder.
  if (!key.startsWith(prefix) || key === base || leadsElsewhere(name)) return undefined;
  if (deeper.length > 0) return { name, isFolder: true, url: listingUrl(bucket, { prefix: `${base}${name}/` }) };
  const size = sizeFrom(childText(object, 'Size'));
  const version = versionFrom(size, childText(object, 'LastModified'), childText(object, 'ETag'));
  return { name, isFolder: false, url: new URL(bucket.href + encodePath(key)), size, version };
}

/** Every page of one level. It asks for version 2 of the listing, and pages by marker if it gets version 1. */
async function listPrefix(site: Site, bucket: URL, prefix: string, call: ProviderCall): Promise<Item[]> {
  const items = new Map<string, Item>();
  const positions = new Set<string>();
  let paging: Record<string, string> = { 'list-type': '2' };
  for (let emptyPages = 0; ; ) {
    const url = listingUrl(bucket, { ...paging, prefix, delimiter: '/', 'encoding-type': 'url' });
    const page = await site.fetch(url, call, { within: bucket });
    if (page.status === 400 && paging['list-type'] && positions.size === 0) {
      paging = {};
      continue;
    }
    const result = page.status === 200 ? parseXml(page.text) : undefined;
    if (result?.name !== 'ListBucketResult') throw refusalOf(page);
    const countBefore = items.size;
    let last = '';
    for (const element of [...childrenNamed(result, 'Contents'), ...childrenNamed(result, 'CommonPrefixes')]) {
      const key = keyIn(result, element, element.name === 'Contents' ? 'Key' : 'Prefix');
      if (Buffer.compare(Buffer.from(key), Buffer.from(last)) > 0) last = key;
      const item = itemFor(bucket, prefix, key, element);
      if (item) items.set(item.url.href, item);
    }
    // The walk refuses a folder past the limit.
    if (childText(result, 'IsTruncated')?.trim() !== 'true' || items.size > MAX_LINKS) return [...items.values()];
    const token = childText(result, 'NextContinuationToken');
    const position = token || keyIn(result, result, 'NextMarker') || last;
    if (items.size === countBefore) emptyPages++;
    if (!position || positions.has(position) || emptyPages > MOST_EMPTY_PAGES)
      throw new SluiceError('bad-reply', msg`${bucket.host} says that the listing goes on, but gives no next page.`);
    positions.add(position);
    paging = token ? { 'list-type': '2', 'continuation-token': token } : { marker: position };
  }
}

/** Where the bucket may end and the prefix begin: after the first segment of the path, or after the host. */
function placesFor({ url, text, headers }: Page): { bucket: URL; prefix: string }[] {
  if (isBucketListing(text)) return [{ bucket: asFolder(url), prefix: url.searchParams.get('prefix') ?? '' }];
  const isStore =
    /<Error[\s>][\s\S]{0,200}<Code>/.test(text) || Object.keys(headers).some((name) => /^x-(amz|goog)-/.test(name));
  if (!isStore) return [];
  const segments = asFolder(url).pathname.split('/').slice(1);
  return (segments.length > 1 ? [1, 0] : [0]).map((length) => ({
    bucket: new URL(`${[url.origin, ...segments.slice(0, length)].join('/')}/`),
    prefix: segments.slice(length).map(decodeSegment).join('/') + (url.searchParams.get('prefix') ?? ''),
  }));
}

/** The folder in an S3-style bucket that a link names, given the reply to that link. */
export async function openBucket(site: Site, page: Page, call: ProviderCall): Promise<Opened | undefined> {
  const isListing = isBucketListing(page.text);
  for (const { bucket, prefix } of placesFor(page)) {
    const items = await listPrefix(site, bucket, prefix, call).catch((error: unknown) => {
      if (isListing || call.signal.aborted) throw error;
      return [];
    });
    if (items.length === 0 && !isListing) continue;
    const bounds = new URL(bucket.href + encodePath(folderOf(prefix)));
    return {
      url: listingUrl(bucket, { prefix }),
      name: folderName(bounds),
      items,
      list: (folder, next) => listPrefix(site, bucket, folder.searchParams.get('prefix') ?? '', next),
      bounds,
      mayLoop: false,
    };
  }
  return undefined;
}
