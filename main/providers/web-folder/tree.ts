import { fingerprint } from '../../files/fingerprint.ts';
import type { ProviderCall, RemoteEntry, RemoteFolder } from '../provider.ts';
import { ListedChecksums } from './listed-checksums.ts';
import type { Item, Opened } from './listing.ts';
import type { Site } from './site.ts';

const PARALLEL_LISTINGS = 8;
/** Linux follows 40 symbolic links in one path, and macOS 32. */
const LOOP_PROBE_SEGMENTS = 28;

interface Level {
  name: string;
  url: URL;
  signature: string;
  checksums: ListedChecksums;
}

const signatureOf = (items: Item[]): string =>
  fingerprint(JSON.stringify(items.map(({ name, isFolder, size }) => [name, isFolder || size])));

const sorted = (items: Item[]): Item[] => items.toSorted((a, b) => (a.name < b.name ? -1 : Number(a.name > b.name)));

/**
 * A server shows a symbolic link to a folder above as a subfolder with that folder's listing. Real folders can look alike
 * too, so it counts as a loop only if the same way, taken many times over, still leads to that listing.
 */
async function isLoop({ list }: Opened, level: Level, above: Level[], call: ProviderCall): Promise<boolean> {
  for (const { url, signature } of above) {
    if (signature !== level.signature) continue;
    const way = level.url.pathname.split('/').slice(url.pathname.split('/').length - 1, -1);
    const times = Math.max(2, Math.floor(LOOP_PROBE_SEGMENTS / Math.max(1, way.length)));
    const far = await list(new URL(url.href + `${way.join('/')}/`.repeat(times)), call).catch(() => undefined);
    if (far && signatureOf(sorted(far)) === signature) return true;
  }
  return false;
}

/** The nearest folder's lists come first. */
async function checksumOf(name: string, levels: Level[], call: ProviderCall): Promise<string | undefined> {
  let path = name;
  for (const level of levels.toReversed()) {
    const checksum = await level.checksums.of(path, call);
    if (checksum) return checksum;
    path = `${level.name}/${path}`;
  }
  return undefined;
}

function folderAt(site: Site, top: Opened, { name, url }: Pick<Item, 'name' | 'url'>, above: Level[]): RemoteFolder {
  let levels = above;
  async function* entries(call: ProviderCall): AsyncIterable<RemoteEntry> {
    const items = sorted(above.length === 0 ? top.items : await top.list(url, call));
    const checksums = new ListedChecksums(site, top.bounds, items);
    const level = { name, url, signature: signatureOf(items), checksums };
    if (top.mayLoop && (await isLoop(top, level, above, call))) return;
    levels = [...above, level];
    for (const item of items) {
      yield item.isFolder
        ? folderAt(site, top, item, levels)
        : { kind: 'file', name: item.name, link: item.url.href, size: item.size, version: item.version };
    }
  }
  return {
    kind: 'folder',
    name,
    link: url.href,
    entries,
    checksumOf: (file, call) => checksumOf(file.name ?? '', levels, call),
    bounds: top.bounds.href,
    keepsDotFiles: true,
    parallelListings: PARALLEL_LISTINGS,
  };
}

export const treeOf = (site: Site, top: Opened): RemoteFolder => folderAt(site, top, top, []);
