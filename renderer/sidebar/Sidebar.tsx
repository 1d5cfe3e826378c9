import { ArrowDownToLine, CircleAlert, CircleCheck, Clock, Layers, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { type FileKind, KIND_NAMES } from '../../common/file-kind.ts';
import { formatNumber, t, tAs } from '../language/t.ts';
import { KIND_ICONS } from '../list/FileIcon.tsx';
import {
  countIn,
  type Filter,
  STATUS_FILTERS,
  type StatusFilter,
  setFilter,
  useFilter,
} from '../state/filter-store.ts';
import { useService } from '../state/service-store.ts';
import { KIND_LABELS } from '../ui/kind-labels.ts';
import logo from './logo.svg';
import './sidebar.css';

const ENTRIES: Record<StatusFilter, { label: string; icon: LucideIcon }> = {
  all: { label: t`All`, icon: Layers },
  active: { label: t`Active`, icon: ArrowDownToLine },
  waiting: { label: t`Waiting`, icon: Clock },
  done: { label: tAs('status')`Done`, icon: CircleCheck },
  failed: { label: t`Failed`, icon: CircleAlert },
};

interface EntryProps {
  filter: Filter;
  label: string;
  icon: LucideIcon;
  count: number;
}

function Entry({ filter, label, icon: Icon, count }: EntryProps): ReactNode {
  const isCurrent = useFilter((state) => state.filter === filter);
  return (
    <button type="button" className="filter" aria-current={isCurrent} onClick={() => setFilter(filter)}>
      <Icon size={16} />
      {label} {count > 0 && <span className="filter-count figures">{formatNumber(count)}</span>}
    </button>
  );
}

export function Sidebar(): ReactNode {
  const current = useFilter((state) => state.filter);
  const counts = useService((state) => state.counts);
  const kinds = useService((state) => state.kinds);
  const shownKinds = (Object.keys(KIND_NAMES) as FileKind[]).filter((kind) => kinds[kind] > 0 || kind === current);
  return (
    <nav className="sidebar" aria-label={t`Filters`}>
      <h1 className="brand">
        <img src={logo} alt="" width={26} height={26} />
        Sluice
      </h1>
      {STATUS_FILTERS.map((filter) => (
        <Entry key={filter} filter={filter} count={countIn(filter, counts)} {...ENTRIES[filter]} />
      ))}
      {shownKinds.length > 0 && <h2 className="sidebar-title">{t`File types`}</h2>}
      {shownKinds.map((kind) => (
        <Entry key={kind} filter={kind} count={kinds[kind]} label={KIND_LABELS[kind]} icon={KIND_ICONS[kind]} />
      ))}
    </nav>
  );
}
