import { join } from 'node:path';
import type { Handlers } from '../../common/contract.ts';
import { hasEnded } from '../../common/downloads.ts';
import { SluiceError } from '../../common/errors.ts';
import { unlessMissing } from '../engine/disk/disk-errors.ts';
import { headersAllowedAt } from '../engine/http/request-headers.ts';
import { parseChecksum } from '../engine/verify/checksum.ts';
import { hashFile } from '../engine/verify/hasher.ts';
import { parseLink } from '../links/url.ts';
import { freshCopy, storedAccess, toRecords } from '../queue/intake.ts';
import type { Queue } from '../queue/queue.ts';
import { accessOf, type DownloadRecord } from '../queue/record.ts';
import { reordered } from '../queue/reorder.ts';
import type { SettingsStore } from '../storage/settings-store.ts';
import type { Vault } from '../storage/vault.ts';
import { detailsOf } from './details.ts';
import { findDownloads } from './find-downloads.ts';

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
  | 'cancelAll'
  | 'replaceLink'
  | 'updateDownload';

export interface DownloadParts {
  queue: Queue;
  vault: Vault;
  settings: SettingsStore;
  flush(): Promise<void>;
}

/** A command answers only once its effect would survive a crash. */
export function downloadHandlers({ queue, vault, settings, flush }: DownloadParts): Handlers<Names> {
  const durably = async (work: unknown): Promise<void> => {
    await work;
    await flush();
  };
  const named = (ids: string[]): DownloadRecord[] => queue.groups.withMembers(ids.map((id) => queue.get(id)));
  const enqueue = async (records: DownloadRecord[]): Promise<{ ids: string[] }> => {
    await durably(queue.add(records));
    return { ids: records.map(({ id }) => id) };
  };

  async function replaceLink({ id, url: text }: { id: string; url: string }): Promise<void> {
    const record = queue.get(id);
    const url = parseLink(text);
    const old = await accessOf(record, vault);
    const headers = old.headers && headersAllowedAt(new URL(old.url), new URL(url), old.headers);
    const access = await storedAccess({ ...old, url, headers }, vault);
    await queue.pause([record]);
    // Looked up again, and with no wait before the change: it may have completed or been removed meanwhile.
    if (queue.get(id).status === 'completed')
      throw new SluiceError('wrong-state', 'That download is already complete.');
    queue.update(record, { ...access, remote: undefined, status: 'paused' });
    await durably(queue.resume([record]));
  }

  return {
    list: (query) => findDownloads(queue, query),
    download: ({ id }) => queue.view(queue.get(id)),
    details: ({ id }) => detailsOf(queue, queue.get(id)),
    async add(request) {
      return enqueue(await toRecords(request, settings.current, vault));
    },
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
    downloadAgain: ({ ids }) => enqueue(ids.map((id) => freshCopy(queue.get(id)))),
    async verify({ id, checksum }) {
      const record = queue.get(id);
      const { algorithm, hex } = parseChecksum(checksum);
      if (record.status !== 'completed' || record.isGroup)
        throw new SluiceError('wrong-state', 'Only a finished file can be verified.');
      const actual = await unlessMissing(hashFile(join(record.dir, record.name), algorithm));
      if (!actual) throw new SluiceError('not-found', `${record.name} has been moved or deleted.`);
      const result = { algorithm, expected: hex, actual, from: 'user' } as const;
      const others = (record.checksumResults ?? []).filter(({ from }) => from !== 'user');
      await durably(queue.update(record, { checksumResults: [...others, result] }));
      return result;
    },
    pauseAll: () => durably(queue.pause(queue.records())),
    resumeAll: () => durably(queue.resume(queue.records())),
    cancelAll: () => durably(queue.cancel(queue.records().filter(({ status }) => !hasEnded(status)))),
    replaceLink,
    async updateDownload({ id, url, speedLimit, connections }) {
      if (url !== undefined) await replaceLink({ id, url });
      for (const record of named([id])) {
        queue.update(record, {
          speedLimit: speedLimit ?? record.speedLimit,
          connections: connections === undefined ? record.connections : (connections ?? undefined),
        });
      }
      return flush();
    },
  };
}
