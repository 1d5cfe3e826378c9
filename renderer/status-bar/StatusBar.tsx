import { ArrowDown, Gauge } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatSpeed } from '../../common/format.ts';
import { useService } from '../state/service-store.ts';
import './status-bar.css';

export function StatusBar(): ReactNode {
  const { running, queued, paused, speed } = useService((state) => state.totals);
  const waiting = useService((state) => state.counts.waiting);
  const limit = useService((state) => state.settings?.speedLimit ?? 0);
  const summary = Object.entries({ active: running - waiting, retrying: waiting, queued, paused })
    .filter(([, count]) => count > 0)
    .map(([label, count]) => `${count.toLocaleString('en-US')} ${label}`)
    .join(' · ');
  return (
    <footer className="status-bar figures">
      <span className="status-summary truncate">{summary || 'Idle'}</span>
      {limit > 0 && (
        <span className="status-item">
          <Gauge size={14} />
          Limit {formatSpeed(limit)}
        </span>
      )}
      {running > 0 && (
        <span className="status-item status-speed" title="Total speed">
          <ArrowDown size={14} />
          {formatSpeed(speed)}
        </span>
      )}
    </footer>
  );
}
