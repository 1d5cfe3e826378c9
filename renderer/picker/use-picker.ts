import { useMemo, useState } from 'react';
import { filterItems, NO_FILTER, type PickerFilter, type PickerItem } from './filter.ts';

export interface PickerState<Item extends PickerItem = PickerItem> {
  items: Item[];
  filter: PickerFilter;
  shown: Item[];
  /** Shown and ticked. What a filter hides is never taken unseen. */
  chosen: Item[];
  setFilter(filter: PickerFilter): void;
  isTicked(item: PickerItem): boolean;
  tick(items: PickerItem[], isTicked: boolean): void;
}

/** Items start ticked, those that arrive later too, unless `startsTicked` says otherwise. */
export function usePicker<Item extends PickerItem>(
  items: Item[],
  startsTicked?: (item: PickerItem) => boolean,
): PickerState<Item> {
  const [filter, setFilter] = useState(NO_FILTER);
  const [ticks, setTicks] = useState(new Map<string, boolean>());
  const shown = useMemo(() => filterItems(items, filter), [items, filter]);
  const isTicked = (item: PickerItem): boolean => ticks.get(item.url) ?? startsTicked?.(item) ?? true;
  const tick = (some: PickerItem[], value: boolean): void =>
    setTicks((old) => new Map([...old, ...some.map(({ url }) => [url, value] as const)]));
  return { items, filter, shown, chosen: shown.filter(isTicked), setFilter, isTicked, tick };
}
