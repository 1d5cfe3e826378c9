import { randomUUID } from 'node:crypto';
import { resolve } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { isChecksumLink } from '../../common/checksum-link.ts';
import type { CommandInput } from '../../common/contract.ts';
import type { Link } from '../../common/downloads.ts';
import { SluiceError } from '../../common/errors.ts';
import type { RecursiveOptions } from '../../common/folders.ts';
import { checkHeaders } from '../../common/headers.ts';
import { msg } from '../../common/message.ts';
import { batchName } from '../../common/numbered-names.ts';
import type { VideoOptions } from '../../common/video.ts';
import { formatChecksum, parseChecksum } from '../files/checksum.ts';
import { safeName } from '../files/names/file-name.ts';
import { FALLBACK_NAME, nameInUrl, usableName } from '../files/names/name-in-url.ts';
import { parseLink, publicLink } from '../links/url.ts';
import type { Network } from '../net/network.ts';
import { folderName } from '../providers/web-folder/paths.ts';
import type { Vault } from '../storage/vault.ts';
import { browserAccess, pageLink, refuseTooManyCookies } from './browser-access.ts';
import type { Proxies } from './own-proxy.ts';
import { type Access, addToLog, type DownloadRecord } from './record.ts';

/** A long list is taken in slices, so that the process keeps answering. */
const LINKS_A_TURN = 500;

const SECRETS_LOST = msg`The password, cookies and headers of the first download were not kept. If the server needs them, add the link with them again.`;

/** The further fields are the API's to set, and no client can send them. */
export interface AddRequest extends CommandInput<'add'> {
  allowedFolders?: string[];
  /** For a single link. */
  id?: string;
  proxies?: Proxies;
  /** What applies where neither the request nor a retried download has its own. */
  defaults?: Pick<Access, 'headers' | 'proxies'>;
  /** For a single link: a failed download of it to the same place is retried instead. */
  retriesFailed?: boolean;
}

/** Where the API lets a client's download go. */
export type Place = Pick<AddRequest, 'dir' | 'allowedFolders'>;

/** Where downloads go unless the request says otherwise. */
export interface DefaultPlace {
  downloadDir: string;
  sortByType?: boolean;
}

/** Sixteen hexadecimal digits, the form that aria2's clients expect of an ID. */
const newId = (): string => {
  // The outer parts of a UUID are wholly random, and Node makes those in batches.
  const uuid = randomUUID();
  return uuid.slice(0, 8) + uuid.slice(-8);
};

export function unstarted(): Pick<
  DownloadRecord,
  'id' | 'size' | 'received' | 'resumable' | 'problem' | 'order' | 'addedAt' | 'finishedAt'
> {
  return {
    id: newId(),
    size: null,
    received: 0,
    resumable: null,
    problem: null,
    order: 0,
    addedAt: Date.now(),
    finishedAt: null,
  };
}

/** Share links end in these, and would all be listed as "view" until their turn. */
const PAGE_VERB = /^(view|edit|open|uc|preview)$/;

/** What the list shows until the server has named the file. */
function provisionalName(url: URL): string {
  const name = nameInUrl(url);
  return (PAGE_VERB.test(name) ? '' : name || usableName(folderName(url))) || FALLBACK_NAME;
}

function checkName(name: string): string {
  const safe = /[/\\]/.test(name) ? '' : safeName(name);
  if (safe) return safe;
  throw new SluiceError(
    'invalid-input',
    msg`The name must be a file name without a folder, which is given separately.`,
  );
}

/** Splits what may be shown and stored plainly from what must be sealed. */
export async function storedAccess(
  access: Access,
  vault: Vault,
): Promise<Pick<DownloadRecord, 'url' | 'mirrors' | 'access'>> {
  const hasPassword = [access.url, ...(access.mirrors ?? [])].some((link) => publicLink(link) !== link);
  return {
    url: publicLink(access.url),
    mirrors: access.mirrors?.map(publicLink),
    access: hasPassword || access.headers || access.cookies || access.proxies ? await vault.seal(access) : undefined,
  };
}

async function toRecord(
  link: Link,
  index: number,
  request: AddRequest,
  place: DefaultPlace,
  vault: Vault,
): Promise<DownloadRecord> {
  const url = parseLink(link.url);
  const browser = request.browser && browserAccess(request.browser);
  const headers = {
    ...request.defaults?.headers,
    ...browser?.headers,
    ...checkHeaders(request.headers ?? {}),
    ...checkHeaders(link.headers ?? {}),
  };
  const mirrors = (link.mirrors ?? request.mirrors ?? []).map(parseLink);
  const proxies = request.proxies ?? request.defaults?.proxies ?? {};
  const access = {
    url,
    mirrors: mirrors.length > 0 ? mirrors : undefined,
    headers: Object.keys(headers).length > 0 ? headers : undefined,
    cookies: browser?.cookies,
    proxies: Object.keys(proxies).length > 0 ? proxies : undefined,
  };
  const parsed = new URL(url);
  const count = request.links.length;
  const name =
    link.name ??
    (request.name && count > 1 ? batchName(request.name, index + 1, count, nameInUrl(parsed)) : request.name);
  const chosenName = name === undefined ? undefined : checkName(name);
  const checksum = link.checksum || request.checksum;
  // The spreads come last: V8 gives each object that begins with one a shape of its own, which is slow in thousands.
  return {
    dir: resolve(place.downloadDir, request.dir ?? '', link.dir ?? ''),
    allowedFolders: request.allowedFolders,
    sortsByType: (place.sortByType && !request.dir && !link.dir) || undefined,
    name: chosenName ?? provisionalName(parsed),
    chosenName,
    checksum: checksum ? formatChecksum(parseChecksum(checksum)) : undefined,
    connections: request.connections,
    speedLimit: request.speedLimit,
    status: request.paused ? 'paused' : 'queued',
    ...(await storedAccess(access, vault)),
    ...unstarted(),
    ...(request.video ? { task: 'video', video: request.video } : request.detectsVideo && { detectsVideo: true }),
    ...(request.recursive && { recursive: request.recursive }),
    ...(request.extract && { extract: request.extract }),
    ...(request.offersFiles && { offersFiles: true }),
    ...(request.browser && { pageUrl: pageLink(request.browser.pageUrl) }),
    ...(request.id && { id: request.id }),
  };
}

/** A new download with the same link and options. Gaps that were accepted once may not be there this time. */
export function freshCopy(
  record: DownloadRecord,
  video: VideoOptions | undefined = record.video && { ...record.video, allowsGaps: undefined },
): DownloadRecord {
  const { hasPart, publishing, remote, pinnedLink, isGroup, groupId, listed, checksumResults, log, ...rest } = record;
  const { videoProgress, endsRecording, offer, extraction, awaitsProgram, continuedAt, ...options } = rest;
  const copy: DownloadRecord = { ...options, ...unstarted(), status: 'queued', ...(video && { task: 'video', video }) };
  if (copy.lostSecrets) addToLog(copy, SECRETS_LOST);
  return copy;
}

async function checkRecursive({ video }: AddRequest, recursive: RecursiveOptions): Promise<void> {
  if (video) throw new SluiceError('invalid-input', msg`A link is downloaded as a folder or as a video, not as both.`);
  (await import('../providers/folder-filter.ts')).folderFilter(recursive);
}

/** Fetches the checksum lists that a request names by their links. It comes before `toRecords`. */
export async function resolveChecksums(request: AddRequest, network: Network): Promise<AddRequest> {
  const namesList = [request, ...request.links].some(
    (item) => typeof item !== 'string' && isChecksumLink(item.checksum),
  );
  return namesList ? (await import('./listed-checksums.ts')).withListedChecksums(request, network) : request;
}

/** Checks a request whole, so that one bad link adds none. */
export async function toRecords(request: AddRequest, place: DefaultPlace, vault: Vault): Promise<DownloadRecord[]> {
  const { links } = request;
  if (links.length > 1 && (request.checksum || request.mirrors?.length)) {
    throw new SluiceError(
      'invalid-input',
      request.checksum
        ? msg`A checksum belongs to one file, but several links were given.`
        : msg`A mirror belongs to one file, but several links were given.`,
    );
  }
  if (request.browser) refuseTooManyCookies(request.browser, links.length);
  if (request.recursive) await checkRecursive(request, request.recursive);
  const records: DownloadRecord[] = [];
  for (const [index, link] of links.entries()) {
    if (index % LINKS_A_TURN === LINKS_A_TURN - 1) await nextTurn();
    try {
      records.push(await toRecord(typeof link === 'string' ? { url: link } : link, index, request, place, vault));
    } catch (error) {
      if (!(error instanceof SluiceError) || links.length === 1) throw error;
      throw new SluiceError(error.code, msg`Link ${index + 1}: ${error}`);
    }
  }
  return records;
}
