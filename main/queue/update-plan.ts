import { type BigIntStats, lstatSync } from 'node:fs';
import type { IncomingHttpHeaders } from 'node:http';
import { join } from 'node:path';
import type { Finished, Job } from '../engine/index.ts';
import { fileStateOf } from '../files/durable.ts';
import { fingerprint } from '../files/fingerprint.ts';
import type { Network } from '../net/network.ts';
import type { Source } from '../net/source.ts';
import type { ProviderCall } from '../providers/provider.ts';
import type { DownloadRecord } from './record.ts';
import type { SavedFile, SavedFiles } from './saved-files.ts';

export interface UpdatePlan extends Pick<Job, 'source' | 'existing'> {
  onFinished?(finished: Finished): void;
}

const servedVersion = ({ etag = '', 'last-modified': date = '' }: IncomingHttpHeaders): string | undefined =>
  etag || date ? fingerprint(`${etag} ${date}`) : undefined;

function fileAt(dir: string, name: string): BigIntStats | undefined {
  try {
    const stats = lstatSync(join(dir, name), { bigint: true, throwIfNoEntry: false });
    return stats?.isFile() ? stats : undefined;
  } catch {
    // The download itself reports what is wrong with the folder.
    return undefined;
  }
}

/** Asks with HEAD, because an index rounds sizes and dates. A file that is not in the journal must match the date. */
async function serverStillHas(
  local: { stats: BigIntStats; own?: SavedFile },
  { source, bounds, network }: { source: Source; bounds: string; network: Network },
  call: ProviderCall,
): Promise<boolean> {
  const { Site } = await import('../providers/web-folder/site.ts');
  const request = { method: 'HEAD', within: new URL(bounds), isTriedOnce: true } as const;
  const reply = await new Site(source, network).fetch(new URL(source.link), call, request).catch(() => undefined);
  if (reply?.status !== 200) return false;
  const { headers } = reply;
  const length = headers['content-encoding'] ? undefined : headers['content-length'];
  const hasSameSize = length === String(local.stats.size);
  if (!local.own) return hasSameSize && Date.parse(headers['last-modified'] ?? '') === Number(local.stats.mtimeMs);
  return (hasSameSize || !length) && local.own.served !== undefined && local.own.served === servedVersion(headers);
}

/** The part of a folder member's job that depends on what an earlier run of that folder saved. */
export async function planUpdate(
  { url, listed, dir, chosenName = '' }: DownloadRecord,
  { source, hasChecksum, network }: { source: Source; hasChecksum: boolean; network: Network },
  savedFiles: SavedFiles,
  call: ProviderCall,
): Promise<UpdatePlan> {
  if (!listed) return { source };
  const { journal, bounds } = listed;
  // Two names on the server may be saved as one, such as `.env` and `env`, and neither must replace the other.
  const key = fingerprint(JSON.stringify([dir, chosenName, bounds && url.split('?', 1)[0]]));
  const version = listed.version && fingerprint(listed.version);
  const noted = savedFiles.get(journal, key);
  const namesake = fileAt(dir, chosenName);
  // Once its own name is free again, the file goes there and not to a numbered one.
  const notedStats = noted && namesake && fileAt(dir, noted.name);
  const own = notedStats && fileStateOf(notedStats) === noted.state ? noted : undefined;
  const stats = own ? notedStats : namesake;

  async function compare(local: BigIntStats): Promise<boolean | undefined> {
    // The engine compares checksums, and the dates of files that come by other ways than a web folder.
    if (hasChecksum) return undefined;
    if (own?.listed && version) return own.listed === version;
    return bounds ? serverStillHas({ stats: local, own }, { source, bounds, network }, call) : undefined;
  }
  const existing = stats && {
    name: own?.name ?? chosenName,
    size: Number(stats.size),
    isCurrent: await compare(stats),
    replaceableState: own?.state,
  };

  let served: string | undefined;
  const intercept: Source['intercept'] = async (send) => {
    const reply = await send();
    // If the file changes meanwhile, the earlier version only costs the next run a download.
    if (reply.status < 300) served ??= servedVersion(reply.headers);
    return reply;
  };
  return {
    source: bounds ? { ...source, intercept } : source,
    existing,
    onFinished({ name, wasThere }) {
      // A file that was there may be the user's own, however alike it is.
      const saved = (!wasThere || name === own?.name) && fileAt(dir, name);
      if (!saved) return;
      const state = wasThere && own ? own.state : fileStateOf(saved);
      savedFiles.set(journal, key, {
        name,
        state,
        listed: version,
        served: wasThere ? (served ?? own?.served) : served,
      });
    },
  };
}
