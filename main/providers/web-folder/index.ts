import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { VerbatimUrl } from '../../../common/verbatim-url.ts';
import { mayCarryCredentials } from '../../net/credentials/scope.ts';
import { mediaType } from '../../net/http/media-type.ts';
import type { Reply } from '../../net/http/request.ts';
import type { Network } from '../../net/network.ts';
import type { Source } from '../../net/source.ts';
import type { ProviderCall, RemoteFolder } from '../provider.ts';
import { openBucket } from './bucket.ts';
import { indexItems, indexLister, isHtml, pageItems } from './directory-index.ts';
import type { Item, Lister, Opened } from './listing.ts';
import { asFolder, folderName } from './paths.ts';
import { type Page, Site } from './site.ts';
import { treeOf } from './tree.ts';
import { davItems, davLister, propfind } from './webdav.ts';

export interface FolderRequest {
  /** The user has asked for a folder, so a page in an unknown layout counts as one if it links to files below it. */
  isAsked?: boolean;
  /** For a subfolder that is tried again: the folder that the user started from. */
  within?: URL;
}

const mayHoldListing = ({ headers }: Reply): boolean => /html|xml|json/.test(mediaType(headers));

async function recognise(
  site: Site,
  page: Page,
  call: ProviderCall,
  request: FolderRequest,
): Promise<Opened | undefined> {
  const url = asFolder(page.url);
  const bounds = request.within ?? url;
  const opened = (items: Item[] | undefined, list: Lister): Opened | undefined =>
    items && { url, name: folderName(url), items, list, bounds, mayLoop: true };
  const endsInSlash = page.url.pathname.endsWith('/');

  const items = indexItems(page);
  // A saved copy of an index, such as old-index.html, has nothing below it.
  if (items && (endsInSlash || items.length > 0)) return opened(items, indexLister(site, bounds));
  const bucket = await openBucket(site, page, call);
  if (bucket) return bucket;
  const mayBeCollection = request.isAsked || page.status !== 200 || page.headers.dav !== undefined;
  const answer =
    mayBeCollection && (await propfind(site, url, bounds, call, true).catch(() => call.signal.throwIfAborted()));
  const members = answer && davItems(answer);
  if (members) return opened(members, davLister(site, bounds));
  const linked = request.isAsked && endsInSlash && page.status === 200 && isHtml(page) ? pageItems(page) : [];
  return linked.length > 1 ? opened(linked, indexLister(site, bounds)) : undefined;
}

/**
 * The folder behind an http or https link: a directory index, a WebDAV collection or a prefix in an S3-style bucket.
 * Undefined for anything else. The link is asked for, which uses up one that works only once.
 *
 * @example openWebFolder({ ...plainSource(url, headers), cookies }, network, providerCall(engine, signal))
 */
export async function openWebFolder(
  source: Source,
  network: Network,
  call: ProviderCall,
  request: FolderRequest = {},
): Promise<RemoteFolder | undefined> {
  const link = new VerbatimUrl(source.link);
  const site = new Site(source, network);
  const read = (url: URL): Promise<Page> => site.fetch(url, call, { within: request.within, reads: mayHoldListing });
  const page = await read(link);
  // Most servers add a missing slash by a redirect, but not all.
  const mayLackSlash = request.isAsked && page.status === 404 && !link.pathname.endsWith('/');
  const top =
    (await recognise(site, page, call, request)) ??
    (mayLackSlash ? await recognise(site, await read(asFolder(link)), call, request) : undefined);
  if (!top || mayCarryCredentials(link, top.url)) return top && treeOf(site, top);
  throw new SluiceError(
    'bad-redirect',
    msg`The link redirects to a folder on another site. To download that folder, use its own link: ${top.url.href}`,
  );
}
