import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { loginError } from '../../net/http/login-error.ts';
import { HttpSession } from '../../net/http/session.ts';
import { errorOfStatus } from '../../net/http/status.ts';
import { RetryableError } from '../../net/retry/retryable-error.ts';
import type { ProviderCall } from '../provider.ts';
import { textOf } from '../replies.ts';
import { apiLink, type HubPath, hubAddress, OFFICIAL_HUB, repoApiLink } from './links.ts';
import { type HubAccess, hubSource } from './source.ts';

export interface HubCall extends HubAccess {
  call: ProviderCall;
  /** The link that is being expanded. */
  link: URL;
}

export interface TreeEntry {
  path: string[];
  isFolder: boolean;
  size?: number;
  checksum?: string;
}

interface ListedEntry {
  type?: unknown;
  path?: unknown;
  size?: unknown;
  oid?: unknown;
  lfs?: { oid?: unknown; sha256?: unknown; size?: unknown } | null;
}

const isHex = (text: unknown, length: number): text is string =>
  typeof text === 'string' && text.length === length && /^[\da-f]+$/.test(text);

export const isCommit = (text: unknown): text is string => isHex(text, 40);

/** Files in LFS or Xet are known by their SHA-256, and the rest by git's ID for them. */
export const checksumOf = (id: unknown): string | undefined =>
  isHex(id, 64) ? `sha256:${id}` : isHex(id, 40) ? `git-sha1:${id}` : undefined;

const unreadable = (): SluiceError =>
  new SluiceError('bad-reply', msg`${new URL(hubAddress()).host} did not answer as a Hugging Face hub does.`);

function getJson(address: string, place: HubPath, hub: HubCall): Promise<{ value: unknown; links: string }> {
  const session = new HttpSession(hubSource(address, place, hub), hub.network);
  return hub.call.withRetries(async () => {
    const reply = await session.get({ signal: hub.call.signal });
    const text = await textOf(reply);
    if (reply.status === 401) throw loginError(reply);
    if (reply.status !== 200) throw errorOfStatus(reply.status, reply.headers);
    try {
      return { value: JSON.parse(text), links: String(reply.headers.link ?? '') };
    } catch {
      throw unreadable();
    }
  });
}

/** The commit that a branch or tag stands for now. */
export async function commitOf(place: HubPath, hub: HubCall): Promise<string> {
  if (isCommit(place.revision)) return place.revision;
  const { value } = await getJson(apiLink({ ...place, path: [] }, 'revision'), place, hub).catch((error: unknown) => {
    // A mirror may know only the repository's own address, which describes the main branch.
    const isUnknownRoute = error instanceof RetryableError && error.code === 'not-found';
    if (isUnknownRoute && place.revision === 'main') return getJson(repoApiLink(place), place, hub);
    throw error;
  });
  const commit = (value as { sha?: unknown } | null)?.sha;
  if (!isCommit(commit)) throw unreadable();
  return commit;
}

function nextPage(links: string, page: string): string | undefined {
  const target = /<([^<>]*)>[^<]*?\brel="?next\b/i.exec(links)?.[1];
  if (target === undefined) return undefined;
  // Mirrors pass on the Hub's header unchanged.
  const url = URL.parse(
    target.startsWith(`${OFFICIAL_HUB}/`) ? hubAddress() + target.slice(OFFICIAL_HUB.length) : target,
    page,
  );
  if (url?.origin === new URL(page).origin) return url.href;
  throw new SluiceError('bad-reply', msg`The listing continues on another site, so it was not read to its end.`);
}

function entryOf(listed: ListedEntry | null): TreeEntry {
  if (typeof listed?.path !== 'string') throw unreadable();
  const { type, oid, lfs } = listed;
  const path = listed.path.split('/');
  if (path.some((name) => /^\.{0,2}$/.test(name))) throw unreadable();
  const size = lfs?.size ?? listed.size;
  return {
    path,
    isFolder: type === 'directory',
    size: Number.isSafeInteger(size) ? Number(size) : undefined,
    // With `lfs`, the outer ID is that of the pointer file.
    checksum: checksumOf(lfs ? (lfs.oid ?? lfs.sha256) : oid),
  };
}

/** What lies below a folder, from every page of its listing. */
export async function* listTree(folder: HubPath, hub: HubCall, isRecursive: boolean): AsyncIterable<TreeEntry> {
  const seen = new Set<string>();
  let page: string | undefined = apiLink(folder, 'tree') + (isRecursive ? '?recursive=true' : '');
  while (page) {
    if (seen.has(page)) throw new SluiceError('bad-reply', msg`The pages of the listing go round in a loop.`);
    seen.add(page);
    const { value, links } = await getJson(page, folder, hub);
    if (!Array.isArray(value)) throw unreadable();
    for (const entry of value.map(entryOf)) {
      const isBelow =
        entry.path.length > folder.path.length && folder.path.every((name, at) => entry.path[at] === name);
      if (isBelow) yield entry;
    }
    page = nextPage(links, page);
  }
}
