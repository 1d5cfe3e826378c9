import type { PointerEvent as ReactPointerEvent } from 'react';
import { create } from 'zustand';
import { isInQueue, peersOf, showsQueueOrder } from '../actions/reorder.ts';
import type { Client } from '../bridge/client.ts';
import { selectedIds, selectUnlessSelected } from '../state/select.ts';
import { visibleIds } from '../state/visible-store.ts';
import { isOnButton, rowIdAt } from './list-elements.ts';

/** A press that moves less than this is a click. */
const SLACK = 5;
const SCROLL_EDGE = 32;

interface Drop {
  id: string;
  side: 'before' | 'after';
}

export const useDrag = create<{ drop: Drop | null }>(() => ({ drop: null }));

function dropAt(list: HTMLElement, pointerY: number): Drop | null {
  const { left, top, bottom } = list.getBoundingClientRect();
  const y = Math.max(top + 1, Math.min(bottom - 1, pointerY));
  const row = document.elementsFromPoint(left + 1, y).find((element) => element.matches('[data-id]'));
  const id = rowIdAt(row ?? null);
  if (row && id && isInQueue(id)) {
    const box = row.getBoundingClientRect();
    return { id, side: y < box.top + box.height / 2 ? 'before' : 'after' };
  }
  const last = visibleIds().findLast(isInQueue);
  return last ? { id: last, side: 'after' } : null;
}

function idAfter({ id, side }: Drop, moving: Set<string>): string | null {
  const ids = visibleIds();
  const isPeer = peersOf([...moving]);
  return (
    ids.slice(ids.indexOf(id) + (side === 'after' ? 1 : 0)).find((other) => !moving.has(other) && isPeer(other)) ?? null
  );
}

/** Follows a press that may become a drag. Not the browser's own drag, which the window takes for links to add. */
export function watchForDrag(press: ReactPointerEvent<HTMLElement>, client: Client): void {
  const { currentTarget: list, target, clientY: startY } = press;
  const id = rowIdAt(target);
  // A finger scrolls, and a problem's text can be selected.
  if (
    press.button !== 0 ||
    press.pointerType === 'touch' ||
    isOnButton(target) ||
    (target as Element).closest('.prose')
  )
    return;
  if (!id || !isInQueue(id) || !showsQueueOrder()) return;

  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  let y = startY;
  let frame: number | undefined;

  const follow = (): void => {
    const { top, bottom } = list.getBoundingClientRect();
    list.scrollTop += (Math.min(0, y - top - SCROLL_EDGE) + Math.max(0, y - bottom + SCROLL_EDGE)) / 3;
    useDrag.setState({ drop: dropAt(list, y) });
    frame = requestAnimationFrame(follow);
  };
  const stop = (): void => {
    listening.abort();
    if (frame !== undefined) cancelAnimationFrame(frame);
    useDrag.setState({ drop: null });
  };
  const onMove = (event: PointerEvent): void => {
    y = event.clientY;
    if (frame !== undefined || Math.abs(y - startY) < SLACK) return;
    // This also sends the closing click to the list, where it selects nothing.
    list.setPointerCapture(event.pointerId);
    selectUnlessSelected(id);
    follow();
  };
  const onRelease = (): void => {
    const drop = frame === undefined ? null : dropAt(list, y);
    stop();
    if (!drop) return;
    const ids = selectedIds().filter(isInQueue);
    void client.run('move', { ids, before: idAfter(drop, new Set(ids)) });
  };
  window.addEventListener('pointermove', onMove, options);
  window.addEventListener('pointerup', onRelease, options);
  window.addEventListener('pointercancel', stop, options);
  window.addEventListener('keydown', ({ key }) => key === 'Escape' && stop(), options);
}
