import { create } from 'zustand';
import { arrange } from './arrange.ts';
import { useFilter } from './filter-store.ts';
import { useFolders } from './folder-store.ts';
import { useSelection } from './selection-store.ts';
import { useService } from './service-store.ts';

/** The rows that the filter and the search let through, in the order shown. */
export const useVisible = create<{ ids: string[] }>(() => ({ ids: [] }));

export const visibleIds = (): string[] => useVisible.getState().ids;

/** An action must never reach a row that is out of the list. */
function trimSelection(ids: string[]): void {
  const { selected, focusedId } = useSelection.getState();
  if (selected.size > 0) {
    const kept = ids.filter((id) => selected.has(id));
    if (kept.length < selected.size) useSelection.setState({ selected: new Set(kept) });
  }
  if (focusedId !== null && !useService.getState().rows.has(focusedId)) useSelection.setState({ focusedId: null });
}

function refresh(): void {
  const before = visibleIds();
  const ids = arrange(useService.getState(), useFilter.getState(), before, useFolders.getState().expanded);
  if (ids.length !== before.length || ids.some((id, index) => id !== before[index])) useVisible.setState({ ids });
  trimSelection(ids);
}

/** A batch of mere progress changes none of what is watched here. */
export function keepListCurrent(): void {
  useFilter.subscribe(refresh);
  useFolders.subscribe(refresh);
  useService.subscribe((now, before) => {
    if (now.ids !== before.ids || now.counts !== before.counts || now.kinds !== before.kinds) refresh();
  });
}
