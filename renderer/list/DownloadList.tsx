import type { ReactNode } from 'react';
import { useFilter, useVisibleIds } from '../state/filter-store.ts';
import { useService } from '../state/service-store.ts';
import { EmptyList } from './EmptyList.tsx';
import { VirtualRows } from './VirtualRows.tsx';
import './list.css';

export function DownloadList(): ReactNode {
  const loaded = useService((state) => state.loaded);
  const filter = useFilter((state) => state.filter);
  const ids = useVisibleIds(filter);

  if (!loaded) {
    return (
      <p role="status" className="list-loading">
        Loading downloads…
      </p>
    );
  }
  if (ids.length === 0) return <EmptyList filter={filter} />;
  return (
    <>
      <div className="list-heading" aria-hidden>
        <div className="columns">
          <span className="cell-name">Name</span>
          <span className="cell-progress">Progress</span>
          <span className="cell-size">Size</span>
          <span className="cell-speed">Speed</span>
          <span className="cell-time">Time left</span>
        </div>
      </div>
      <VirtualRows key={filter} ids={ids} />
    </>
  );
}
