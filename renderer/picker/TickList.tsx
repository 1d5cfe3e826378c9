import { defaultRangeExtractor, useVirtualizer } from '@tanstack/react-virtual';
import { ChevronRight, Folder, type LucideIcon } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useLayoutEffect, useRef, useState } from 'react';
import { fileKind } from '../../common/file-kind.ts';
import { plainText } from '../../common/format.ts';
import { formatBytes, t } from '../language/t.ts';
import { KIND_ICONS } from '../list/FileIcon.tsx';
import { logicalKey } from '../ui/direction.ts';
import './tick-list.css';

const ROW_HEIGHT = 32;
const TOUCH_ROW_HEIGHT = 44;
const PAGE_ROWS = 10;

export interface TickRow {
  id: string;
  name: string;
  isFolder?: boolean;
  /** In place of the one that its name gives. */
  icon?: LucideIcon;
  note?: string;
  size?: number;
  /** The tooltip, where the name is not enough. */
  title?: string;
  /** In a tree: how many folders it lies in, and whether a folder shows its content. */
  depth?: number;
  isExpanded?: boolean;
}

export type TickState = boolean | 'mixed';

interface TickListProps<Row extends TickRow> {
  rows: Row[];
  stateOf(row: Row): TickState;
  tick(rows: Row[], isTicked: boolean): void;
  /** Enters a folder, or in a tree unfolds or folds it. */
  open(folder: Row): void;
  /** Leaves the folder that the list shows. */
  goUp?(): void;
  /** While this element has the focus, the first row that arrives takes it. */
  focusHolder?: string;
}

/** One stop for Tab. Up and Down move, Space ticks, Enter or Right opens a folder, and Left goes back. */
export function TickList<Row extends TickRow>(props: TickListProps<Row>): ReactNode {
  const { rows, stateOf, tick, open, goUp, focusHolder } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const lastClicked = useRef<string>(undefined);
  const shownCount = useRef(0);
  const wantsFocus = useRef(false);
  // By ID, since rows that arrive later move it.
  const [currentId, setCurrentId] = useState<string>();
  const [height] = useState(() => (matchMedia('(pointer: coarse)').matches ? TOUCH_ROW_HEIGHT : ROW_HEIGHT));
  const indexOf = (wanted?: string): number => rows.findIndex(({ id }) => id === wanted);
  const current = Math.max(0, currentId === undefined ? 0 : indexOf(currentId));
  const virtual = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => height,
    overscan: 8,
    // The current row stays in the page when it is scrolled away, or the focus would be lost.
    rangeExtractor: (range) => [...new Set([...defaultRangeExtractor(range), current])].sort((a, b) => a - b),
  });

  function focus(index: number): void {
    const row = rows[Math.max(0, Math.min(index, rows.length - 1))];
    wantsFocus.current = row !== undefined && row.id !== currentId;
    setCurrentId(row?.id);
  }

  useLayoutEffect(() => {
    const box = scroller.current?.querySelector<HTMLElement>('input[tabindex="0"]');
    if (wantsFocus.current && box) {
      wantsFocus.current = false;
      box.focus({ preventScroll: true });
      box.closest('li')?.scrollIntoView({ block: 'nearest' });
    } else if (focusHolder && rows.length > shownCount.current && document.activeElement?.matches(focusHolder))
      focus(shownCount.current);
    shownCount.current = rows.length;
  });

  function goBack(row: Row): void {
    const { isExpanded, depth } = row;
    if (isExpanded) open(row);
    else if (depth) focus(rows.findLastIndex((other, index) => index < current && other.depth === depth - 1));
    else goUp?.();
  }

  function onKeyDown(event: KeyboardEvent): void {
    const key = logicalKey(event.key);
    const row = rows[current];
    const step = { ArrowUp: -1, ArrowDown: 1, PageUp: -PAGE_ROWS, PageDown: PAGE_ROWS, Home: -Infinity, End: Infinity }[
      key
    ];
    if (!row) return;
    if (step) focus(current + step);
    else if (key === 'a' && (event.ctrlKey || event.metaKey)) tick(rows, true);
    else if (key === 'ArrowForward' && row.isExpanded) focus(current + 1);
    else if ((key === 'Enter' || key === 'ArrowForward') && row.isFolder) open(row);
    else if (key === 'ArrowBack' || key === 'Backspace') goBack(row);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  /** With Shift, it also sets the rows back to the last one clicked. An unfolded folder would reach past them. */
  function change(index: number, value: boolean, event: Event): void {
    const last = event instanceof MouseEvent && event.shiftKey ? indexOf(lastClicked.current) : -1;
    const range = rows.slice(Math.min(last < 0 ? index : last, index), Math.max(last, index) + 1);
    tick(range.length > 1 ? range.filter(({ isExpanded }) => !isExpanded) : range, value);
    lastClicked.current = rows[index]?.id;
  }

  return (
    <div ref={scroller} className="tick-list">
      <ul aria-label={t`Files and folders`} style={{ height: virtual.getTotalSize() }} onKeyDown={onKeyDown}>
        {virtual.getVirtualItems().map(({ index, start }) => {
          const row = rows[index];
          if (!row) return null;
          const { isFolder, depth = 0 } = row;
          const name = plainText(row.name);
          const state = stateOf(row);
          const Icon = row.icon ?? (isFolder ? Folder : KIND_ICONS[fileKind(name)]);
          const size = row.size === undefined ? '' : formatBytes(row.size);
          const note = plainText(row.note ?? '');
          const content = (
            <>
              <Icon size={16} />
              <bdi className="truncate" title={plainText(row.title ?? name)}>
                {name}
              </bdi>
              {isFolder && <ChevronRight size={14} data-expanded={row.isExpanded} />}
              <bdi className="tick-note truncate">{note}</bdi>
              <span className="tick-size figures">{size}</span>
            </>
          );
          return (
            // biome-ignore lint/a11y/useAriaPropsSupportedByRole: a list item may have a level.
            <li
              key={row.id}
              aria-level={depth + 1}
              aria-posinset={index + 1}
              aria-setsize={rows.length}
              data-folder={isFolder}
              style={{ top: start, height, paddingInlineStart: `min(${depth * 22}px, 40%)` }}
              onFocus={() => setCurrentId(row.id)}
            >
              <label>
                <input
                  type="checkbox"
                  aria-label={isFolder ? t`${name}, folder` : name}
                  aria-description={[note, size].filter(Boolean).join(', ') || undefined}
                  aria-expanded={row.isExpanded}
                  tabIndex={index === current ? 0 : -1}
                  checked={state === true}
                  ref={(box) => {
                    if (box) box.indeterminate = state === 'mixed';
                  }}
                  onChange={({ target, nativeEvent }) => change(index, target.checked, nativeEvent)}
                />
                {!isFolder && content}
              </label>
              {isFolder && (
                <button type="button" tabIndex={-1} aria-expanded={row.isExpanded} onClick={() => open(row)}>
                  {content}
                </button>
              )}
            </li>
          );
        })}
      </ul>
    </div>
  );
}
