import { useMemo } from 'react';
import { create } from 'zustand';
import { STATUSES, type Status } from '../../common/downloads.ts';
import type { StatusCounts } from './download-table.ts';
import { useService } from './service-store.ts';

export const FILTERS = ['all', 'active', 'waiting', 'done', 'failed'] as const;
export type Filter = (typeof FILTERS)[number];

const STATUSES_IN: Record<Filter, readonly Status[]> = {
  all: STATUSES,
  active: ['active', 'finishing'],
  waiting: ['queued', 'waiting', 'paused'],
  done: ['completed'],
  failed: ['failed'],
};

export const useFilter = create<{ filter: Filter }>(() => ({ filter: 'all' }));

export const setFilter = (filter: Filter): void => useFilter.setState({ filter });

export const countIn = (filter: Filter, counts: StatusCounts): number =>
  STATUSES_IN[filter].reduce((sum, status) => sum + counts[status], 0);

export function useVisibleIds(filter: Filter): string[] {
  const ids = useService((state) => state.ids);
  // New counts are the sign that some row changed status.
  const counts = useService((state) => (filter === 'all' ? null : state.counts));
  return useMemo(() => {
    if (!counts) return ids;
    const { rows } = useService.getState();
    return ids.filter((id) => {
      const row = rows.get(id);
      return row && STATUSES_IN[filter].includes(row.status);
    });
  }, [ids, counts, filter]);
}
