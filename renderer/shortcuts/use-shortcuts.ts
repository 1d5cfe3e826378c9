import { useEffect } from 'react';
import type { MenuAction } from '../../common/contract.ts';
import { useBridgeEvent } from '../bridge/events.ts';
import { useConfirm } from '../confirm/confirm-store.ts';
import { focusList } from '../list/list-elements.ts';
import { openDialog, useDialog } from '../state/dialog-store.ts';
import { selectAll } from '../state/select.ts';
import { setDetailsOpen, useSelection } from '../state/selection-store.ts';
import { focusSearch } from '../toolbar/SearchField.tsx';

type Action = MenuAction | 'select-all';

/** Importing belongs to the add dialog. */
const ACTIONS: Partial<Record<Action, () => void>> = {
  add: () => openDialog({ kind: 'add' }),
  settings: () => openDialog({ kind: 'settings' }),
  shortcuts: () => openDialog({ kind: 'shortcuts' }),
  find: focusSearch,
  details: () => setDetailsOpen(!useSelection.getState().isDetailsOpen),
  'select-all': () => {
    selectAll();
    focusList();
  },
};

/** The application menu has these too, but a browser has no such menu. */
const CONTROL_KEYS: Record<string, Action> = {
  n: 'add',
  ',': 'settings',
  f: 'find',
  i: 'details',
  '/': 'shortcuts',
  a: 'select-all',
};

const isBehindDialog = (): boolean => useDialog.getState().kind !== 'none' || useConfirm.getState().pending !== null;

function onKeyDown(event: KeyboardEvent): void {
  const action = (event.ctrlKey || event.metaKey) && !event.altKey && CONTROL_KEYS[event.key.toLowerCase()];
  if (!action || isBehindDialog()) return;
  if (action === 'select-all' && (event.target as Element).matches('input, textarea')) return;
  // This also keeps the menu's accelerator from doing it a second time.
  event.preventDefault();
  ACTIONS[action]?.();
}

export function useShortcuts(): void {
  useBridgeEvent('menu', (action) => isBehindDialog() || ACTIONS[action]?.());
  useEffect(() => {
    window.addEventListener('keydown', onKeyDown);
    return () => window.removeEventListener('keydown', onKeyDown);
  }, []);
}
