// biome-ignore-all lint/a11y/useSemanticElements: rows are placed freely, which a table does not allow.
import { defaultRangeExtractor, type Range, useVirtualizer } from '@tanstack/react-virtual';
import { type FocusEvent, type KeyboardEvent, type ReactNode, useCallback, useEffect, useMemo, useRef } from 'react';
import { useClient } from '../bridge/client.ts';
import { t } from '../language/t.ts';
import { useSelection } from '../state/selection-store.ts';
import { useDrag } from './drag-rows.ts';
import { LIST_ID, rowElementId } from './list-elements.ts';
import { handleListKey } from './list-keys.ts';
import { pointerHandlers } from './list-pointer.ts';
import { RowFrame } from './RowFrame.tsx';

/** A first guess. Rows are measured, since a problem adds lines and a narrow list stacks its columns. */
const ROW_HEIGHT = 56;

export function VirtualRows({ ids }: { ids: string[] }): ReactNode {
  const client = useClient();
  const scroller = useRef<HTMLDivElement>(null);
  const focusedId = useSelection((state) => state.focusedId);
  const hasMany = useSelection((state) => state.selected.size > 1);
  const isDragging = useDrag((state) => state.drop !== null);
  const focusedIndex = useMemo(() => (focusedId === null ? -1 : ids.indexOf(focusedId)), [ids, focusedId]);
  const virtualizer = useVirtualizer({
    count: ids.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    getItemKey: useCallback((index: number) => ids[index] ?? index, [ids]),
    // The focused row stays in the page when out of sight, or a screen reader would lose its place.
    rangeExtractor: useCallback(
      (range: Range) => {
        const indexes = defaultRangeExtractor(range);
        return focusedIndex === -1 || indexes.includes(focusedIndex)
          ? indexes
          : [...indexes, focusedIndex].sort((a, b) => a - b);
      },
      [focusedIndex],
    ),
    overscan: 3,
    // A jump by the scroll bar replaces every row. This way React and the layout each get a task, not one long one.
    useFlushSync: false,
  });

  // The view follows a row that the keys move, and not one that moves by finishing.
  const isMoving = useRef(false);
  useEffect(() => {
    if (isMoving.current && focusedIndex !== -1) virtualizer.scrollToIndex(focusedIndex);
    isMoving.current = false;
  }, [focusedIndex, virtualizer]);

  function onKeyDown(event: KeyboardEvent): void {
    const { startIndex = 0, endIndex = 0 } = virtualizer.range ?? {};
    const rowsInPage = Math.max(1, endIndex - startIndex - 1);
    if (!handleListKey(event, { client, rowsInPage, reveal: virtualizer.scrollToIndex })) return;
    event.preventDefault();
    isMoving.current = event.altKey;
  }
  function onFocus({ currentTarget }: FocusEvent): void {
    if (focusedIndex !== -1 || !currentTarget.matches(':focus-visible')) return;
    const first = ids[virtualizer.range?.startIndex ?? 0] ?? null;
    useSelection.setState({ focusedId: first, anchorId: first });
  }

  return (
    <div
      ref={scroller}
      id={LIST_ID}
      className="list-scroller"
      role="grid"
      tabIndex={0}
      aria-label={t`Downloads`}
      aria-multiselectable
      aria-rowcount={ids.length}
      aria-activedescendant={focusedId !== null && focusedIndex !== -1 ? rowElementId(focusedId) : undefined}
      data-many={hasMany}
      data-dragging={isDragging}
      onKeyDown={onKeyDown}
      onFocus={onFocus}
      {...pointerHandlers(client)}
    >
      <div role="rowgroup" style={{ height: virtualizer.getTotalSize() }}>
        {virtualizer.getVirtualItems().map(({ key, index, start }) => (
          <RowFrame key={key} id={String(key)} index={index} top={start} measure={virtualizer.measureElement} />
        ))}
      </div>
    </div>
  );
}
