import { create } from 'zustand';
import { STATUSES, type Status } from '../../common/downloads.ts';
import type { FileKind } from '../../common/file-kind.ts';
import type { StatusCounts } from './download-table.ts';

export const STATUS_FILTERS = ['all', 'active', 'waiting', 'done', 'failed'] as const;
export type StatusFilter = (typeof STATUS_FILTERS)[number];
export type Filter = StatusFilter | FileKind;

export const STATUSES_IN: Record<StatusFilter, readonly Status[]> = {
  all: STATUSES,
  active: ['active', 'finishing'],
  waiting: ['queued', 'waiting', 'paused'],
  done: ['completed'],
  failed: ['failed'],
};

export const isStatusFilter = (filter: Filter): filter is StatusFilter => filter in STATUSES_IN;

export type SortKey = 'queue' | 'name' | 'size' | 'status' | 'added';

export interface View {
  filter: Filter;
  search: string;
  sort: SortKey;
  isDescending: boolean;
}

export const useFilter = create<View>(() => ({ filter: 'all', search: '', sort: 'queue', isDescending: false }));

/** Ends a search too, so that the list shows what the sidebar counts. */
export const setFilter = (filter: Filter): void => useFilter.setState({ filter, search: '' });

export const setSearch = (search: string): void => useFilter.setState({ search });

export const setSort = (sort: SortKey, isDescending = false): void => useFilter.setState({ sort, isDescending });

export const countIn = (filter: StatusFilter, counts: StatusCounts): number =>
  STATUSES_IN[filter].reduce((sum, status) => sum + counts[status], 0);
