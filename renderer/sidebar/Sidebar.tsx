import { ArrowDownToLine, CircleAlert, CircleCheck, Clock, Layers, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { countIn, FILTERS, type Filter, setFilter, useFilter } from '../state/filter-store.ts';
import { useService } from '../state/service-store.ts';
import logo from './logo.svg';
import './sidebar.css';

const ENTRIES: Record<Filter, { label: string; icon: LucideIcon }> = {
  all: { label: 'All', icon: Layers },
  active: { label: 'Active', icon: ArrowDownToLine },
  waiting: { label: 'Waiting', icon: Clock },
  done: { label: 'Done', icon: CircleCheck },
  failed: { label: 'Failed', icon: CircleAlert },
};

export function Sidebar(): ReactNode {
  const current = useFilter((state) => state.filter);
  const counts = useService((state) => state.counts);
  return (
    <nav className="sidebar" aria-label="Filters">
      <h1 className="brand">
        <img src={logo} alt="" width={26} height={26} />
        Sluice
      </h1>
      {FILTERS.map((filter) => {
        const { label, icon: Icon } = ENTRIES[filter];
        const count = countIn(filter, counts);
        return (
          <button
            key={filter}
            type="button"
            className="filter"
            aria-current={filter === current}
            onClick={() => setFilter(filter)}
          >
            <Icon size={16} />
            {label} {count > 0 && <span className="filter-count figures">{count.toLocaleString('en-US')}</span>}
          </button>
        );
      })}
    </nav>
  );
}
