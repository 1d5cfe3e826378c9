import type { Changes } from '../../common/contract.ts';
import { type DownloadView, hasEnded, STATUSES, type Status } from '../../common/downloads.ts';
import { type FileKind, fileKind, KIND_NAMES } from '../../common/file-kind.ts';

export type StatusCounts = Record<Status, number>;

export interface DownloadTable {
  /** Changed in place, since copying it would cost the whole list on every batch. Select a row, never the map. */
  rows: Map<string, DownloadView>;
  /** In display order, with the files of folders among the rest. A new array only when a row comes, goes or moves. */
  ids: string[];
  /** A folder counts once, for all its files. A new object whenever any row comes, goes or changes status. */
  counts: StatusCounts;
  /** Of files, in a folder or not. A new object whenever a row comes, goes, or gets another name or size. */
  kinds: Record<FileKind, number>;
}

/** The queue in its own order, then the history, latest first. */
function compareRows(a: DownloadView, b: DownloadView): number {
  const ended = hasEnded(a.status);
  if (ended !== hasEnded(b.status)) return ended ? 1 : -1;
  return (ended && (b.finishedAt ?? b.addedAt) - (a.finishedAt ?? a.addedAt)) || a.order - b.order;
}

const sortedIds = (rows: Iterable<DownloadView>): string[] => [...rows].sort(compareRows).map((row) => row.id);

export function createTable(downloads: DownloadView[]): DownloadTable {
  const rows = new Map<string, DownloadView>();
  const counts = Object.fromEntries(STATUSES.map((status) => [status, 0])) as StatusCounts;
  const kinds = Object.fromEntries(Object.keys(KIND_NAMES).map((kind) => [kind, 0])) as DownloadTable['kinds'];
  for (const download of downloads) {
    rows.set(download.id, download);
    if (!download.groupId) counts[download.status]++;
    if (!download.group) kinds[fileKind(download.name)]++;
  }
  return { rows, ids: sortedIds(downloads), counts, kinds };
}

/** A batch of mere progress costs its own length, whatever the length of the list. */
export function applyChanges(table: DownloadTable, changes: Pick<Changes, 'changed' | 'removed'>): DownloadTable {
  const { rows } = table;
  const counts = { ...table.counts };
  const kinds = { ...table.kinds };
  let recounted = false;
  let described = false;
  let moved = false;

  const replace = (before: DownloadView | undefined, after: DownloadView | undefined): void => {
    if (before && !before.groupId) counts[before.status]--;
    if (after && !after.groupId) counts[after.status]++;
    if (before?.name !== after?.name || before?.size !== after?.size || !before?.group !== !after?.group) {
      if (before && !before.group) kinds[fileKind(before.name)]--;
      if (after && !after.group) kinds[fileKind(after.name)]++;
      described = true;
    }
    recounted ||= before?.status !== after?.status;
    moved ||= before && after ? compareRows(before, after) !== 0 : before !== after;
  };
  for (const row of changes.changed) {
    replace(rows.get(row.id), row);
    rows.set(row.id, row);
  }
  for (const id of changes.removed) {
    replace(rows.get(id), undefined);
    rows.delete(id);
  }
  return {
    rows,
    ids: moved ? sortedIds(rows.values()) : table.ids,
    counts: recounted ? counts : table.counts,
    kinds: described ? kinds : table.kinds,
  };
}
