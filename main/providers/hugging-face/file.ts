import { redirectTarget } from '../../net/http/redirects.ts';
import { HttpSession } from '../../net/http/session.ts';
import { errorOfStatus } from '../../net/http/status.ts';
import type { Source } from '../../net/source.ts';
import type { RemoteFile } from '../provider.ts';
import { fileAt } from '../single-file.ts';
import { checksumOf, commitOf, type HubCall, isCommit, listTree } from './api.ts';
import { type HubPath, hubLink } from './links.ts';
import { hubSource } from './source.ts';

/** The file does not need the API, so it waits only briefly for it. */
const LONGEST_LOOKUP_MS = 5000;

export interface FileState {
  /** Its revision is the commit, if the Hub has named one. */
  place: HubPath;
  query?: string;
  /** The link by its branch. A later run knows its partial data by this, even if the branch has moved. */
  branchLink?: string;
}

interface Facts {
  commit?: string;
  checksum?: string;
  size?: number;
}

/** The Hub's reply for a file names its commit and hash. The storage host is not asked. */
async function askHub(place: HubPath, hub: HubCall): Promise<Facts> {
  const facts: Facts = {};
  const source = hubSource(hubLink(place, 'resolve') + hub.link.search, place, hub);
  const review: Source['review'] = async (reply, signal) => {
    const verdict = await source.review?.(reply, signal);
    if (verdict || reply.status >= 400) return verdict;
    const { headers, status, url } = reply;
    if (isCommit(headers['x-repo-commit'])) facts.commit ??= headers['x-repo-commit'];
    // Only the Hub's own ETag is known to be a hash, and a redirect's is that of its text.
    const etag = headers['x-linked-etag'] ?? (status === 200 && facts.commit ? headers.etag : undefined);
    facts.checksum ??= checksumOf(String(etag).replace(/^W\/|"/g, ''));
    facts.size ??= Number(headers['x-linked-size']) || undefined;
    return (facts.commit && facts.checksum) || redirectTarget(reply)?.origin !== url.origin ? 'stop' : undefined;
  };
  const session = new HttpSession({ ...source, review }, hub.network);
  await hub.call.withRetries(async () => {
    const { status, headers, body } = await session.get({ signal: hub.call.signal });
    body.close();
    if (status >= 500) throw errorOfStatus(status, headers);
  });
  return facts;
}

/** For a mirror that leaves the commit or the hash out of its headers. */
async function askApi(place: HubPath, known: Facts, hub: HubCall): Promise<Facts> {
  const signal = AbortSignal.any([hub.call.signal, AbortSignal.timeout(LONGEST_LOOKUP_MS)]);
  const once: HubCall = { ...hub, call: { signal, withRetries: (request) => request() } };
  try {
    const commit = known.commit ?? (await commitOf(place, once));
    for await (const entry of listTree({ ...place, revision: commit, path: place.path.slice(0, -1) }, once, false)) {
      if (entry.path.join('/') === place.path.join('/')) return { commit, checksum: entry.checksum, size: entry.size };
    }
  } catch {
    hub.call.signal.throwIfAborted();
  }
  return known;
}

export async function hubFile(place: HubPath, hub: HubCall): Promise<RemoteFile<FileState>> {
  const stated = await askHub(place, hub);
  const { commit, checksum, size } = stated.commit && stated.checksum ? stated : await askApi(place, stated, hub);
  const state = { place: { ...place, revision: commit ?? place.revision }, query: hub.link.search };
  return { ...fileAt(hub.link), name: place.path.at(-1), size, checksum, state };
}
