import { useVirtualizer } from '@tanstack/react-virtual';
import { type ReactNode, useCallback, useRef } from 'react';
import { DownloadRow } from './DownloadRow.tsx';

/** A first guess. Rows are measured, since a problem adds lines and a narrow list stacks its columns. */
const ROW_HEIGHT = 56;

export function VirtualRows({ ids }: { ids: string[] }): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const virtualizer = useVirtualizer({
    count: ids.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    getItemKey: useCallback((index: number) => ids[index] ?? index, [ids]),
    overscan: 6,
  });
  return (
    <div ref={scroller} className="list-scroller">
      <ul aria-label="Downloads" style={{ height: virtualizer.getTotalSize() }}>
        {virtualizer.getVirtualItems().map(({ key, index, start }) => (
          <li
            key={key}
            ref={virtualizer.measureElement}
            data-index={index}
            aria-posinset={index + 1}
            aria-setsize={ids.length}
            style={{ transform: `translateY(${start}px)` }}
          >
            <DownloadRow id={String(key)} />
          </li>
        ))}
      </ul>
    </div>
  );
}
