import type { DOMAttributes } from 'react';
import { ACTIONS, performFirst } from '../actions/row-actions.ts';
import type { Client } from '../bridge/client.ts';
import { OFFER_ACTIONS } from '../picker/offer-actions.ts';
import { toggleFolder } from '../state/folder-store.ts';
import { selectOnly, selectRange, toggleSelected } from '../state/select.ts';
import { useService } from '../state/service-store.ts';
import { watchForDrag } from './drag-rows.ts';
import { isOnButton, rowIdAt } from './list-elements.ts';
import { openRowMenu } from './RowMenu.tsx';

/** The icon works as a check box, for a finger that has no Ctrl key. */
const isOnIcon = (target: EventTarget): boolean => (target as Element).closest('.file-icon') !== null;

/** One set of handlers on the list serves all of its rows. */
export const pointerHandlers = (client: Client): DOMAttributes<HTMLElement> => ({
  onPointerDown: (event) => watchForDrag(event, client),
  onClick({ target, shiftKey, ctrlKey, metaKey }) {
    const id = rowIdAt(target);
    if (!id || isOnButton(target)) return;
    if (shiftKey) selectRange(id, ctrlKey || metaKey);
    else if (ctrlKey || metaKey || isOnIcon(target)) toggleSelected(id);
    else selectOnly(id);
  },
  onDoubleClick({ target }) {
    const id = rowIdAt(target);
    if (!id || isOnButton(target) || isOnIcon(target)) return;
    if (useService.getState().rows.get(id)?.group) toggleFolder(id);
    else void performFirst(client, [OFFER_ACTIONS.choose, ACTIONS.open, ACTIONS.details], [id]);
  },
  onContextMenu(event) {
    event.preventDefault();
    const id = rowIdAt(event.target);
    if (id) openRowMenu(id, { left: event.clientX, top: event.clientY });
  },
});
