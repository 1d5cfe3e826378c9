import { useSelection } from './selection-store.ts';
import { visibleIds } from './visible-store.ts';

export const selectOnly = (id: string): void =>
  useSelection.setState({ selected: new Set([id]), focusedId: id, anchorId: id });

export function toggleSelected(id: string): void {
  const selected = new Set(useSelection.getState().selected);
  if (!selected.delete(id)) selected.add(id);
  useSelection.setState({ selected, focusedId: id, anchorId: id });
}

/** From the anchor to `id`, in place of the selection or in addition to it. */
export function selectRange(id: string, isAdded: boolean): void {
  const { anchorId, selected } = useSelection.getState();
  const ids = visibleIds();
  const anchor = anchorId !== null && ids.includes(anchorId) ? anchorId : id;
  const from = ids.indexOf(anchor);
  const to = ids.indexOf(id);
  const range = ids.slice(Math.min(from, to), Math.max(from, to) + 1);
  useSelection.setState({
    selected: new Set(isAdded ? [...selected, ...range] : range),
    focusedId: id,
    anchorId: anchor,
  });
}

/** For a menu or a drag, which takes the whole selection if it starts inside it. */
export function selectUnlessSelected(id: string): void {
  if (useSelection.getState().selected.has(id)) useSelection.setState({ focusedId: id });
  else selectOnly(id);
}

export const selectAll = (): void => useSelection.setState({ selected: new Set(visibleIds()) });

export const clearSelection = (): void => useSelection.setState({ selected: new Set() });

/** In the order shown. */
export function selectedIds(): string[] {
  const { selected } = useSelection.getState();
  return visibleIds().filter((id) => selected.has(id));
}

/** Called before rows are removed: on their way out they count as cancelled, and would take the focus to the history. */
export function moveFocusOff(leavingIds: string[]): void {
  const leaving = new Set(leavingIds);
  const { focusedId } = useSelection.getState();
  if (focusedId === null || !leaving.has(focusedId)) return;
  const ids = visibleIds();
  const stays = (id: string): boolean => !leaving.has(id);
  const next = ids.slice(ids.indexOf(focusedId)).find(stays) ?? ids.findLast(stays) ?? null;
  useSelection.setState({ focusedId: next, anchorId: next });
}
