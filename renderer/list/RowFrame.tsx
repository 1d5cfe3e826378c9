// biome-ignore-all lint/a11y: rows are placed freely, which a table does not allow, and the grid holds the focus.
import { memo, type ReactNode } from 'react';
import { useSelection } from '../state/selection-store.ts';
import { DownloadRow } from './DownloadRow.tsx';
import { useDrag } from './drag-rows.ts';
import { rowElementId } from './list-elements.ts';

interface RowFrameProps {
  id: string;
  index: number;
  top: number;
  measure(element: HTMLElement | null): void;
}

/** A row's place and selection, which change without its content rendering again. */
export const RowFrame = memo(function RowFrame({ id, index, top, measure }: RowFrameProps): ReactNode {
  const isSelected = useSelection((state) => state.selected.has(id));
  const isFocused = useSelection((state) => state.focusedId === id);
  const dropSide = useDrag(({ drop }) => (drop?.id === id ? drop.side : undefined));
  return (
    <div
      ref={measure}
      id={rowElementId(id)}
      role="row"
      className="row-frame"
      aria-rowindex={index + 1}
      aria-selected={isSelected}
      data-index={index}
      data-focused={isFocused}
      data-drop={dropSide}
      style={{ transform: `translateY(${top}px)` }}
    >
      <DownloadRow id={id} />
    </div>
  );
});
