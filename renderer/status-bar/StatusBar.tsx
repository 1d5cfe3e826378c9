import { ArrowDown } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatSpeed } from '../../common/format.ts';
import { useService } from '../state/service-store.ts';
import { QuickLimit } from './QuickLimit.tsx';
import { ScheduleNote } from './ScheduleNote.tsx';
import './status-bar.css';

export function StatusBar(): ReactNode {
  const { running, queued, paused, speed } = useService((state) => state.totals);
  const waiting = useService((state) => state.counts.waiting);
  const settings = useService((state) => state.settings);
  const summary = Object.entries({ active: running - waiting, retrying: waiting, queued, paused })
    .filter(([, count]) => count > 0)
    .map(([label, count]) => `${count.toLocaleString('en-US')} ${label}`)
    .join(' · ');
  return (
    <footer className="status-bar figures">
      <span className="status-summary truncate">{summary || 'Idle'}</span>
      {settings && settings.schedule.mode !== 'off' && <ScheduleNote settings={settings} />}
      <QuickLimit />
      <span className="status-item status-speed" title="Total speed" data-running={running > 0}>
        {formatSpeed(speed)}
        <ArrowDown size={14} />
      </span>
    </footer>
  );
}
