import type { DownloadView, Status } from '../../common/downloads.ts';
import { fileKind } from '../../common/file-kind.ts';
import type { DownloadTable } from './download-table.ts';
import { isStatusFilter, type SortKey, STATUSES_IN, type View } from './filter-store.ts';

const names = new Intl.Collator(undefined, { numeric: true, sensitivity: 'base' });
const STATUS_ORDER: Status[] = [
  'active',
  'finishing',
  'waiting',
  'queued',
  'paused',
  'failed',
  'cancelled',
  'completed',
];

/** None goes by a figure that changes with every batch, since rows would jump under the pointer. */
const COMPARE: Record<Exclude<SortKey, 'queue'>, (a: DownloadView, b: DownloadView) => number> = {
  name: (a, b) => names.compare(a.name, b.name),
  size: (a, b) => (a.size ?? -1) - (b.size ?? -1),
  status: (a, b) => STATUS_ORDER.indexOf(a.status) - STATUS_ORDER.indexOf(b.status),
  added: (a, b) => a.addedAt - b.addedAt,
};

const fold = (text: string): string => text.normalize().toLowerCase();

function matcher({ filter, search }: View): (row: DownloadView) => boolean {
  const words = fold(search).split(/\s+/).filter(Boolean);
  return (row) => {
    if (!(isStatusFilter(filter) ? STATUSES_IN[filter].includes(row.status) : fileKind(row.name) === filter))
      return false;
    if (words.length === 0) return true;
    const text = fold(`${row.name} ${row.url}`);
    return words.every((word) => text.includes(word));
  };
}

/** The ids to show. Sorting starts from `shown`, the last result, which makes it one pass when little has changed. */
export function arrange({ rows, ids }: Pick<DownloadTable, 'rows' | 'ids'>, view: View, shown: string[]): string[] {
  if (view.filter === 'all' && view.search === '' && view.sort === 'queue') return ids;
  const matches = matcher(view);
  const kept: DownloadView[] = [];
  for (const id of view.sort === 'queue' ? ids : new Set(shown.concat(ids))) {
    const row = rows.get(id);
    if (row && matches(row)) kept.push(row);
  }
  if (view.sort !== 'queue') {
    const compare = COMPARE[view.sort];
    const sign = view.isDescending ? -1 : 1;
    kept.sort((a, b) => sign * (compare(a, b) || a.order - b.order));
  }
  return kept.map(({ id }) => id);
}
