import { Clock } from 'lucide-react';
import type { ReactNode } from 'react';
import { msg } from '../../common/message.ts';
import type { Settings } from '../../common/settings.ts';
import { formatSpeed, t, translate } from '../language/t.ts';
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
  const speed = formatSpeed(schedule.speedLimit);
  const limited = from === to ? msg`Held to ${speed} all day` : msg`Held to ${speed} until ${to}`;
  const note = isHeld ? msg`Queue waits until ${from}` : limited;
  return (
    <span className="status-item status-schedule" title={t`Schedule: ${note}`}>
      <Clock size={14} />
      <span className="truncate">{translate(note)}</span>
    </span>
  );
}
