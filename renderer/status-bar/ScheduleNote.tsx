import { Clock } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatSpeed } from '../../common/format.ts';
import type { Settings } from '../../common/settings.ts';
import { useService } from '../state/service-store.ts';

/** Says what the schedule does to the queue now, if anything. */
export function ScheduleNote({ settings: { schedule, speedLimit } }: { settings: Settings }): ReactNode {
  const { mode, from, to } = schedule;
  const isHeld = useService(({ totals }) => totals.isHeld);
  const isLimited = useService(
    ({ totals }) =>
      mode === 'limit' &&
      totals.speedLimit === schedule.speedLimit &&
      totals.speedLimit !== speedLimit &&
      totals.speedLimit > 0,
  );
  if (!isHeld && !isLimited) return null;
  const text = isHeld
    ? `Queue waits until ${from}`
    : `Held to ${formatSpeed(schedule.speedLimit)} ${from === to ? 'all day' : `until ${to}`}`;
  return (
    <span className="status-item status-schedule" title={`Schedule: ${text}`}>
      <Clock size={14} />
      <span className="truncate">{text}</span>
    </span>
  );
}
