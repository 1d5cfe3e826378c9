import { ArrowDown } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { WhenDone } from '../afterwards/WhenDone.tsx';
import { count, formatSpeed, t } from '../language/t.ts';
import { useService } from '../state/service-store.ts';
import { QuickLimit } from './QuickLimit.tsx';
import { ScheduleNote } from './ScheduleNote.tsx';
import './status-bar.css';

/** The totals count files, where the table's counts take a folder as one. */
function useWaitingFiles(): number {
  const counts = useService((state) => state.counts);
  // New counts are the sign that some row changed status.
  return useMemo(() => {
    let waiting = 0;
    for (const { status, group } of useService.getState().rows.values()) if (status === 'waiting' && !group) waiting++;
    return waiting;
  }, [counts]);
}

export function StatusBar(): ReactNode {
  const { running, queued, paused, speed, followUps = 0 } = useService((state) => state.totals);
  const waiting = useWaitingFiles();
  const settings = useService((state) => state.settings);
  const summary = [
    running > waiting && t`${count(running - waiting)} active`,
    waiting > 0 && t`${count(waiting)} retrying`,
    queued > 0 && t`${count(queued)} queued`,
    paused > 0 && t`${count(paused)} paused`,
    followUps > 0 && t`Processing ${count(followUps, 'finished file')}`,
  ]
    .filter(Boolean)
    .join(' · ');
  return (
    <footer className="status-bar figures">
      <span className="status-summary truncate">{summary || t`Idle`}</span>
      {settings && settings.schedule.mode !== 'off' && <ScheduleNote settings={settings} />}
      <WhenDone />
      <QuickLimit />
      <span className="status-item status-speed" title={t`Total speed`} data-running={running > 0}>
        {formatSpeed(speed)}
        <ArrowDown size={14} />
      </span>
    </footer>
  );
}
