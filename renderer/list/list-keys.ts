import type { KeyboardEvent } from 'react';
import type { Step } from '../actions/reorder.ts';
import { ACTIONS, moveAction, perform, performFirst } from '../actions/row-actions.ts';
import type { Client } from '../bridge/client.ts';
import { OFFER_ACTIONS } from '../picker/offer-actions.ts';
import { isExpanded, toggleFolder } from '../state/folder-store.ts';
import { clearSelection, selectedIds, selectOnly, selectRange, toggleSelected } from '../state/select.ts';
import { useSelection } from '../state/selection-store.ts';
import { useService } from '../state/service-store.ts';
import { visibleIds } from '../state/visible-store.ts';
import { logicalKey, textDirection } from '../ui/direction.ts';
import { focusList, isOnButton, rowElementId } from './list-elements.ts';
import { openRowMenu } from './RowMenu.tsx';

const MOVES: Record<string, Step> = { ArrowUp: 'up', ArrowDown: 'down', Home: 'top', End: 'bottom' };

export interface ListControls {
  client: Client;
  rowsInPage: number;
  /** Scrolls a row into view. */
  reveal(index: number): void;
}

function stepThroughButtons(row: HTMLElement, by: number): void {
  const buttons: HTMLElement[] = [...row.querySelectorAll<HTMLElement>('button, a')];
  const next = buttons.indexOf(document.activeElement as HTMLElement) + by;
  if (next < 0) focusList();
  else buttons[next]?.focus();
}

/** As in a tree: Right expands a folder, and Left collapses it or goes from a file to its folder. */
function stepThroughFolders(id: string, key: string, reveal: ListControls['reveal']): boolean {
  const { group, groupId } = useService.getState().rows.get(id) ?? {};
  if (group && (key === 'Enter' || key === (isExpanded(id) ? 'ArrowBack' : 'ArrowForward'))) {
    toggleFolder(id);
    return true;
  }
  if (key !== 'ArrowBack' || !groupId || !visibleIds().includes(groupId)) return false;
  selectOnly(groupId);
  reveal(visibleIds().indexOf(groupId));
  return true;
}

/** True if the key was the list's. */
export function handleListKey(event: KeyboardEvent, { client, rowsInPage, reveal }: ListControls): boolean {
  const { shiftKey, altKey } = event;
  const key = logicalKey(event.key);
  const withControl = event.ctrlKey || event.metaKey;
  const ids = visibleIds();
  const at = ids.indexOf(useSelection.getState().focusedId ?? '');
  const focused = ids[at];
  const selected = selectedIds();
  const targets = selected.length > 0 || !focused ? selected : [focused];

  if (altKey) {
    const step = MOVES[key];
    if (step) void perform(client, moveAction(step), targets);
    return step !== undefined;
  }

  // The first press of an arrow selects the row that has only the focus ring.
  const stride = selected.length > 0 || withControl || shiftKey ? 1 : 0;
  const wanted = {
    ArrowUp: at - stride,
    ArrowDown: at + stride,
    PageUp: at - rowsInPage,
    PageDown: at + rowsInPage,
    Home: 0,
    End: ids.length,
  }[key];
  if (wanted !== undefined) {
    const index = Math.max(0, Math.min(ids.length - 1, wanted));
    const id = ids[index] as string;
    if (shiftKey) selectRange(id, withControl);
    else if (withControl) useSelection.setState({ focusedId: id });
    else selectOnly(id);
    focusList();
    reveal(index);
    return true;
  }

  if (isOnButton(event.target) && (key === ' ' || key === 'Enter')) return false;
  if (focused && !isOnButton(event.target) && stepThroughFolders(focused, key, reveal)) return true;
  const row = focused ? document.getElementById(rowElementId(focused)) : null;
  if (key === 'Escape') clearSelection();
  else if (key === 'Delete' || (key === 'Backspace' && event.metaKey)) {
    // A key held down would work its way through the list.
    if (!event.repeat) void perform(client, shiftKey ? ACTIONS.trash : ACTIONS.remove, targets);
  } else if (key === ' ' && !withControl)
    void performFirst(client, [ACTIONS.pause, ACTIONS.resume, ACTIONS.retry], targets);
  else if (key.toLowerCase() === 'c' && withControl && getSelection()?.isCollapsed)
    void perform(client, ACTIONS.copy, targets);
  else if (!focused || !row) return false;
  else if (key === ' ') toggleSelected(focused);
  else if (key === 'Enter') void performFirst(client, [OFFER_ACTIONS.choose, ACTIONS.open, ACTIONS.details], [focused]);
  else if (key === 'ArrowForward' || key === 'ArrowBack') stepThroughButtons(row, key === 'ArrowForward' ? 1 : -1);
  else if (key === 'ContextMenu' || (key === 'F10' && shiftKey)) {
    row.scrollIntoView({ block: 'nearest' });
    const { left, right, bottom } = row.getBoundingClientRect();
    openRowMenu(focused, { left: textDirection() === 'rtl' ? right - 56 : left + 56, top: bottom - 8 });
  } else return false;
  return true;
}
