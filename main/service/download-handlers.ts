import type { Handlers } from '../../common/contract.ts';
import { type DownloadDetails, hasEnded } from '../../common/downloads.ts';
import { SluiceError } from '../../common/errors.ts';
import { headersAllowedAt } from '../engine/http/request-headers.ts';
import { parseLink } from '../links/url.ts';
import { storedAccess, toRecords } from '../queue/intake.ts';
import { accessOf } from '../queue/jobs.ts';
import type { Queue } from '../queue/queue.ts';
import type { DownloadRecord } from '../queue/record.ts';
import type { SettingsStore } from '../storage/settings-store.ts';
import type { Vault } from '../storage/vault.ts';

type Names =
  | 'details'
  | 'add'
  | 'pause'
  | 'resume'
  | 'cancel'
  | 'retry'
  | 'remove'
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

function detailsOf(queue: Queue, record: DownloadRecord): DownloadDetails {
  const progress = queue.runOf(record)?.progress();
  return {
    download: queue.view(record),
    ranges: progress?.ranges ?? (record.status === 'completed' ? [[0, record.received]] : []),
    connections: progress?.connections ?? [],
    mirrors: record.mirrors ?? [],
    checksum: record.checksum ?? null,
    checksumResults: record.checksumResults ?? [],
    speedLimit: record.speedLimit ?? 0,
    connectionCeiling: record.connections ?? null,
    log: record.log ?? [],
  };
}

/** A command answers only once its effect would survive a crash. */
export function downloadHandlers({ queue, vault, settings, flush }: DownloadParts): Handlers<Names> {
  const durably = async (work: unknown): Promise<void> => {
    await work;
    await flush();
  };
  const named = (ids: string[]): DownloadRecord[] => ids.map((id) => queue.get(id));

  return {
    details: ({ id }) => detailsOf(queue, queue.get(id)),
    async add(request) {
      const records = await toRecords(request, settings.current.downloadDir, vault);
      await durably(queue.add(records));
      return { ids: records.map(({ id }) => id) };
    },
    pause: ({ ids }) => durably(queue.pause(named(ids))),
    resume: ({ ids }) => durably(queue.resume(named(ids))),
    cancel: ({ ids }) => durably(queue.cancel(named(ids))),
    retry: ({ ids }) => durably(queue.retry(named(ids))),
    remove: ({ ids }) => durably(queue.remove(named(ids))),
    pauseAll: () => durably(queue.pause(queue.records())),
    resumeAll: () => durably(queue.resume(queue.records())),
    cancelAll: () => durably(queue.cancel(queue.records().filter(({ status }) => !hasEnded(status)))),
    async replaceLink({ id, url: text }) {
      const record = queue.get(id);
      const url = parseLink(text);
      const old = await accessOf(record, vault);
      await queue.pause([record]);
      if (record.status === 'completed') throw new SluiceError('wrong-state', 'That download is already complete.');
      const headers = old.headers && headersAllowedAt(new URL(old.url), new URL(url), old.headers);
      queue.update(record, { ...(await storedAccess({ ...old, url, headers }, vault)), status: 'paused' });
      await durably(queue.resume([record]));
    },
    updateDownload({ id, speedLimit, connections }) {
      const record = queue.get(id);
      const change = {
        speedLimit: speedLimit ?? record.speedLimit,
        connections: connections === undefined ? record.connections : (connections ?? undefined),
      };
      return durably(queue.update(record, change));
    },
  };
}
