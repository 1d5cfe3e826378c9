import type { CommandInput, CommandResult } from '../../common/contract.ts';
import type { DownloadView } from '../../common/downloads.ts';
import type { Queue } from '../queue/queue.ts';

const PAGE_SIZE = 100;

const ORDERS = {
  queue: (a: DownloadView, b: DownloadView): number => a.order - b.order,
  added: (a: DownloadView, b: DownloadView): number => a.addedAt - b.addedAt || a.order - b.order,
  finished: (a: DownloadView, b: DownloadView): number => (a.finishedAt ?? 0) - (b.finishedAt ?? 0),
};

export function findDownloads(queue: Queue, query: CommandInput<'list'>): CommandResult<'list'> {
  const { status, offset = 0, limit = PAGE_SIZE, sort = 'queue' } = query;
  const search = query.search?.toLowerCase();
  const found = queue
    .records()
    .filter(({ name, url }) => !search || name.toLowerCase().includes(search) || url.toLowerCase().includes(search))
    .map((record) => queue.view(record))
    .filter((view) => (!status || status.includes(view.status)) && !(query.filesOnly && view.group))
    .sort(ORDERS[sort]);
  if (query.reverse) found.reverse();
  return { downloads: found.slice(offset, offset + limit), total: found.length, offset, limit };
}
