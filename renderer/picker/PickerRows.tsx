import { useVirtualizer } from '@tanstack/react-virtual';
import { type ReactNode, useRef } from 'react';
import { fileKind } from '../../common/file-kind.ts';
import { formatBytes, plainText } from '../../common/format.ts';
import { KIND_ICONS } from '../list/FileIcon.tsx';
import type { PickerState } from './use-picker.ts';

const ROW_HEIGHT = 28;

export function PickerRows({ picker: { shown, isTicked, tick } }: { picker: PickerState }): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const lastClicked = useRef<number>(undefined);
  const rows = useVirtualizer({
    count: shown.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 8,
  });

  /** With Shift, it also sets the rows back to the last one clicked. */
  function change(index: number, value: boolean, event: Event): void {
    const from = (event instanceof MouseEvent && event.shiftKey ? lastClicked.current : undefined) ?? index;
    tick(shown.slice(Math.min(from, index), Math.max(from, index) + 1), value);
    lastClicked.current = index;
  }

  return (
    <div ref={scroller} className="picker-rows">
      <ul style={{ height: rows.getTotalSize() }}>
        {rows.getVirtualItems().map(({ index, start }) => {
          const item = shown[index];
          if (!item) return null;
          const Icon = KIND_ICONS[fileKind(item.name)];
          return (
            <li
              key={item.url}
              aria-posinset={index + 1}
              aria-setsize={shown.length}
              style={{ top: start, height: ROW_HEIGHT }}
            >
              <label className="checkbox" title={plainText(item.url)}>
                <input
                  type="checkbox"
                  checked={isTicked(item)}
                  onChange={({ target, nativeEvent }) => change(index, target.checked, nativeEvent)}
                />
                <Icon size={14} aria-hidden />
                <bdi className="truncate">{plainText(item.name)}</bdi>
                <bdi className="picker-note truncate">{plainText(item.note ?? '')}</bdi>
                {item.size !== undefined && <span className="figures">{formatBytes(item.size)}</span>}
              </label>
            </li>
          );
        })}
      </ul>
    </div>
  );
}
