import { useMemo, useState } from 'react';
import { filterItems, isFiltering, NO_FILTER, type PickerFilter, type PickerItem } from './filter.ts';
import { parentOf } from './tree.ts';

export interface PickerState {
  items: PickerItem[];
  filter: PickerFilter;
  shown: PickerItem[];
  /** Shown and ticked. What a filter hides is never taken unseen. */
  chosen: PickerItem[];
  setFilter(filter: PickerFilter): void;
  /** Files that arrive later in one of `folders` follow it. The empty path is the top. */
  tick(items: PickerItem[], isTicked: boolean, folders?: string[]): void;
}

interface Ticks {
  files: Map<string, boolean>;
  folders: Map<string, boolean>;
}

function tickOfFolder({ folders }: Ticks, path: string): boolean | undefined {
  if (folders.size === 0) return undefined;
  for (let at = path; ; at = parentOf(at)) if (folders.has(at) || !at) return folders.get(at);
}

/** Items start ticked unless `startsTicked`, which must stay the same function, says otherwise. */
export function usePicker(items: PickerItem[], startsTicked?: (item: PickerItem) => boolean): PickerState {
  const [filter, setFilter] = useState(NO_FILTER);
  const [ticks, setTicks] = useState<Ticks>({ files: new Map(), folders: new Map() });
  const shown = useMemo(() => filterItems(items, filter), [items, filter]);
  const chosen = useMemo(
    () =>
      shown.filter(
        (item) => ticks.files.get(item.id) ?? tickOfFolder(ticks, item.folder ?? '') ?? startsTicked?.(item) ?? true,
      ),
    [shown, ticks, startsTicked],
  );
  function tick(some: PickerItem[], value: boolean, paths: string[] = []): void {
    const files = new Map(ticks.files);
    for (const { id } of some) files.set(id, value);
    const folders = new Map(ticks.folders);
    for (const path of isFiltering(filter) ? [] : paths) {
      for (const known of ticks.folders.keys()) if (known.startsWith(path)) folders.delete(known);
      folders.set(path, value);
    }
    setTicks({ files, folders });
  }
  return { items, filter, shown, chosen, setFilter, tick };
}
