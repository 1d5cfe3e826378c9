import { type DownloadView, STATUSES_BY_URGENCY } from '../../common/downloads.ts';
import { fileKind } from '../../common/file-kind.ts';
import type { DownloadTable } from './download-table.ts';
import { isStatusFilter, type SortKey, STATUSES_IN, type View } from './filter-store.ts';

const names = new Intl.Collator(undefined, { numeric: true, sensitivity: 'base' });

/** None goes by a figure that changes with every batch, since rows would jump under the pointer. */
const COMPARE: Record<Exclude<SortKey, 'queue'>, (a: DownloadView, b: DownloadView) => number> = {
  name: (a, b) => names.compare(a.name, b.name),
  size: (a, b) => (a.size ?? -1) - (b.size ?? -1),
  status: (a, b) => STATUSES_BY_URGENCY.indexOf(a.status) - STATUSES_BY_URGENCY.indexOf(b.status),
  added: (a, b) => a.addedAt - b.addedAt,
};

const fold = (text: string): string => text.normalize().toLowerCase();

function matcher({ filter, search }: View): (row: DownloadView) => boolean {
  const words = fold(search).split(/\s+/).filter(Boolean);
  return (row) => {
    const passes = isStatusFilter(filter)
      ? STATUSES_IN[filter].includes(row.status)
      : !row.group && fileKind(row.name) === filter;
    if (!passes || words.length === 0) return passes;
    const text = fold(`${row.name} ${row.url}`);
    return words.every((word) => text.includes(word));
  };
}

/**
 * The ids to show. Sorting starts from `shown`, the last result, which makes it one pass when little has changed.
 * An expanded folder is followed by those of its files that pass the filter. A search or a file type also finds
 * files whose folder is not shown, and lists them by themselves.
 */
export function arrange(
  { rows, ids }: Pick<DownloadTable, 'rows' | 'ids'>,
  view: View,
  shown: string[],
  expanded: ReadonlySet<string>,
): string[] {
  const matches = matcher(view);
  const passesFilter = matcher({ ...view, search: '' });
  const findsFiles = view.search.trim() !== '' || !isStatusFilter(view.filter);
  const shownFolders = new Map<string, boolean>();
  const isShown = (id: string): boolean => {
    const folder = rows.get(id);
    if (!shownFolders.has(id)) shownFolders.set(id, folder !== undefined && matches(folder));
    return shownFolders.get(id) === true;
  };

  const top: DownloadView[] = [];
  const inside = new Map([...expanded].map((id): [string, DownloadView[]] => [id, []]));
  for (const id of view.sort === 'queue' ? ids : new Set(shown.concat(ids))) {
    const row = rows.get(id);
    if (!row) continue;
    if (row.groupId && isShown(row.groupId)) {
      if (passesFilter(row)) inside.get(row.groupId)?.push(row);
    } else if ((!row.groupId || findsFiles) && matches(row)) top.push(row);
  }
  if (view.sort !== 'queue') {
    const compare = COMPARE[view.sort];
    const sign = view.isDescending ? -1 : 1;
    for (const level of [top, ...inside.values()]) level.sort((a, b) => sign * (compare(a, b) || a.order - b.order));
  }
  const arranged: string[] = [];
  for (const { id } of top) {
    arranged.push(id);
    for (const file of inside.get(id) ?? []) arranged.push(file.id);
  }
  return arranged;
}
