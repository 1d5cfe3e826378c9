import type { ReactNode } from 'react';
import { t } from '../language/t.ts';
import { useFilter } from '../state/filter-store.ts';
import { useService } from '../state/service-store.ts';
import { useVisible } from '../state/visible-store.ts';
import { EmptyList } from './EmptyList.tsx';
import { ListHeading } from './ListHeading.tsx';
import { RowMenu } from './RowMenu.tsx';
import { VirtualRows } from './VirtualRows.tsx';
import './list.css';

export function DownloadList(): ReactNode {
  const loaded = useService((state) => state.loaded);
  const view = useFilter();
  const ids = useVisible((state) => state.ids);

  if (!loaded) {
    return (
      <p role="status" className="list-loading">
        {t`Loading downloads…`}
      </p>
    );
  }
  if (ids.length === 0) return <EmptyList filter={view.filter} search={view.search.trim()} />;
  return (
    <>
      <ListHeading />
      {/* Another view starts at its top. */}
      <VirtualRows key={JSON.stringify(view)} ids={ids} />
      <RowMenu />
    </>
  );
}
