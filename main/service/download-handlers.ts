import { join } from 'node:path';
import { isChecksumLink } from '../../common/checksum-link.ts';
import { hasEnded, type Link } from '../../common/downloads.ts';
import { SluiceError } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';
import { parseChecksum } from '../files/checksum.ts';
import { unlessMissing } from '../files/disk-errors.ts';
import { hashFile } from '../files/hasher.ts';
import type { Network } from '../net/network.ts';
import type { Providers } from '../providers/registry.ts';
import { changesForRetry, findFailed } from '../queue/add-again.ts';
import { requireUndeleted } from '../queue/deleted-archive.ts';
import { type AddRequest, freshCopy, resolveChecksums, toRecords } from '../queue/intake.ts';
import { ownProxyRefusal } from '../queue/own-proxy.ts';
import type { Queue } from '../queue/queue.ts';
import { accessOf, type DownloadRecord } from '../queue/record.ts';
import { reordered } from '../queue/reorder.ts';
import type { SettingsStore } from '../storage/settings-store.ts';
import type { Vault } from '../storage/vault.ts';
import { detailsOf } from './details.ts';
import { findDownloads } from './find-downloads.ts';
import type { ServiceHandlers } from './service.ts';

type Names =
  | 'list'
  | 'download'
  | 'details'
  | 'add'
  | 'pause'
  | 'resume'
  | 'cancel'
  | 'retry'
  | 'remove'
  | 'startNow'
  | 'move'
  | 'downloadAgain'
  | 'verify'
  | 'pauseAll'
  | 'resumeAll'
  | 'cancelAll';

export interface DownloadParts {
  queue: Queue;
  vault: Vault;
  settings: SettingsStore;
  providers: Providers;
  network: Network;
  flush(): Promise<void>;
}

/** A command answers only once its effect would survive a crash. */
export function downloadHandlers({
  queue,
  vault,
  settings,
  providers,
  network,
  flush,
}: DownloadParts): Pick<ServiceHandlers, Names> {
  const durably = async (work: unknown): Promise<void> => {
    await work;
    await flush();
  };
  const named = (ids: string[]): DownloadRecord[] => queue.groups.withMembers(ids.map((id) => queue.get(id)));
  const enqueue = async (records: DownloadRecord[]): Promise<{ ids: string[] }> => {
    await durably(queue.add(records));
    return { ids: records.map(({ id }) => id) };
  };

  async function add(request: AddRequest): Promise<{ ids: string[] }> {
    const records = await toRecords(await resolveChecksums(request, network), settings.current, vault);
    const [added] = records as [DownloadRecord];
    const hasProxy = Object.keys(request.proxies ?? request.defaults?.proxies ?? {}).length > 0;
    const provider = hasProxy ? await providers.for(new URL(added.url)) : undefined;
    if (provider && !provider.over) throw ownProxyRefusal();
    const failed = request.retriesFailed && findFailed(queue.records(), added);
    const changes = failed && (await changesForRetry(failed, added, request, vault));
    // It may have been retried or removed during that wait.
    if (changes && failed.status === 'failed' && queue.has(failed.id)) {
      queue.update(failed, { ...changes, status: 'paused', problem: null, finishedAt: null });
      await durably(request.paused || queue.resume([failed]));
      return { ids: [failed.id] };
    }
    if (request.id && queue.has(request.id))
      throw new SluiceError('wrong-state', msg`GID ${request.id} is not unique.`);
    return enqueue(records);
  }

  /** A download's entry in the checksum list at `list`. Any client may ask, so the user's SSH keys are not used. */
  async function listedChecksum(record: DownloadRecord, list: string): Promise<string> {
    const { url, headers, proxies } = await accessOf(record, vault);
    const request = { links: [{ url, headers, name: record.name }], checksum: list, proxies, allowedFolders: [] };
    const [link] = (await resolveChecksums(request, network)).links as [Link];
    return link.checksum ?? '';
  }

  return {
    list: (query) => findDownloads(queue, query),
    download: ({ id }) => queue.view(queue.get(id)),
    details: ({ id }) => detailsOf(queue, queue.get(id)),
    add,
    pause: ({ ids }) => durably(queue.pause(named(ids))),
    resume: ({ ids }) => durably(queue.resume(named(ids))),
    cancel: ({ ids }) => durably(queue.cancel(named(ids))),
    retry: ({ ids }) => durably(queue.retry(named(ids))),
    remove: ({ ids }) => durably(queue.remove(named(ids))),
    startNow: ({ ids }) => {
      // A folder may hold thousands of files, so they go to the front of the line and not all at once.
      const records = ids.map((id) => queue.get(id));
      const members = records.flatMap((record) => queue.groups.membersOf(record));
      const first = queue.records().reduce((least, { order }) => Math.min(least, order), 0) - members.length;
      for (const [index, member] of members.entries()) queue.update(member, { order: first + index });
      queue.resume(members);
      return durably(queue.startNow(records));
    },
    move({ ids, before }) {
      const orders = reordered(queue.records(), named(ids), before === null ? undefined : queue.get(before));
      for (const [record, order] of orders) queue.update(record, { order });
      return flush();
    },
    downloadAgain: async ({ ids, video, allowedFolders }) =>
      enqueue(ids.map((id) => freshCopy({ ...queue.get(id), allowedFolders }, video))),
    async verify({ id, checksum }) {
      const record = queue.get(id);
      if (record.status !== 'completed' || record.isGroup)
        throw new SluiceError('wrong-state', msg`Only a finished file can be verified.`);
      requireUndeleted(record);
      const { algorithm, hex } = parseChecksum(
        isChecksumLink(checksum) ? await listedChecksum(record, checksum) : checksum,
      );
      const actual = await unlessMissing(hashFile(join(record.dir, record.name), algorithm));
      if (!actual) throw new SluiceError('not-found', msg`${record.name} has been moved or deleted.`);
      const result = { algorithm, expected: hex, actual, from: 'user' } as const;
      const others = (record.checksumResults ?? []).filter(({ from }) => from !== 'user');
      await durably(queue.update(record, { checksumResults: [...others, result] }));
      return result;
    },
    pauseAll: () => durably(queue.pause(queue.records())),
    resumeAll: () => durably(queue.resume(queue.records())),
    cancelAll: () => durably(queue.cancel(queue.records().filter(({ status }) => !hasEnded(status)))),
  };
}
