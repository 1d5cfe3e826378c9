import { type ReactNode, useMemo, useState } from 'react';
import { isFiltering } from './filter.ts';
import { TickList, type TickState } from './TickList.tsx';
import { buildTree, type TreeRow, treeRows } from './tree.ts';
import type { PickerState } from './use-picker.ts';

/** Folders start folded, or unfolded under a filter, so that its matches show. */
export function PickerRows({ picker: { shown, chosen, filter, tick } }: { picker: PickerState }): ReactNode {
  const [toggled, setToggled] = useState<ReadonlySet<string>>(new Set());
  const tree = useMemo(() => buildTree(shown), [shown]);
  const rows = useMemo(
    () => treeRows(tree, (path) => toggled.has(path) !== isFiltering(filter)),
    [tree, toggled, filter],
  );
  const stateOf = useMemo(() => {
    const ticked = new Set(chosen);
    // Counted once, and not again at each step of scrolling.
    const states = new WeakMap<object, TickState>();
    return ({ items }: TreeRow): TickState => {
      if (!states.has(items))
        states.set(
          items,
          items.every((item) => ticked.has(item)) || (items.some((item) => ticked.has(item)) && 'mixed'),
        );
      return states.get(items) ?? false;
    };
  }, [chosen]);

  function toggle({ id }: TreeRow): void {
    const next = new Set(toggled);
    if (!next.delete(id)) next.add(id);
    setToggled(next);
  }
  function tickRows(some: TreeRow[], value: boolean): void {
    const folders = some.filter(({ isFolder }) => isFolder).map(({ id }) => id);
    tick(
      some.flatMap(({ items }) => items),
      value,
      folders,
    );
  }
  return <TickList rows={rows} stateOf={stateOf} tick={tickRows} open={toggle} />;
}
