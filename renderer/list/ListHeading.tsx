import { ChevronDown, ChevronUp } from 'lucide-react';
import type { ReactNode } from 'react';
import { t } from '../language/t.ts';
import { type SortKey, setSort, useFilter } from '../state/filter-store.ts';

/** Ascending, then descending, then the queue's order again. */
function SortingTitle({ by, cell, children }: { by: SortKey; cell: string; children: string }): ReactNode {
  const { sort, isDescending } = useFilter();
  const Arrow = isDescending ? ChevronDown : ChevronUp;
  const isCurrent = sort === by;
  return (
    <button
      type="button"
      tabIndex={-1}
      className={`list-sort ${cell}`}
      onClick={() => (isCurrent && isDescending ? setSort('queue') : setSort(by, isCurrent))}
    >
      {children}
      {isCurrent && <Arrow size={13} />}
    </button>
  );
}

/** For the pointer alone: the toolbar's Sort menu does the same for keys and screen readers. */
export function ListHeading(): ReactNode {
  return (
    <div className="list-heading" aria-hidden>
      <div className="columns">
        <SortingTitle by="name" cell="cell-name">
          {t`Name`}
        </SortingTitle>
        <SortingTitle by="status" cell="cell-progress">
          {t`Status`}
        </SortingTitle>
        <SortingTitle by="size" cell="cell-size">
          {t`Size`}
        </SortingTitle>
        <span className="cell-speed">{t`Speed`}</span>
        <span className="cell-time">{t`Time left`}</span>
      </div>
    </div>
  );
}
