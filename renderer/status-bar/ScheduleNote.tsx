import { Clock } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import type { Settings } from '../../common/settings.ts';
import { useService } from '../state/service-store.ts';
import { scheduleText } from './schedule-text.ts';

const MINUTE_MS = 60_000;

export function ScheduleNote({ settings }: { settings: Settings }): ReactNode {
  const isHeld = useService((state) => state.totals.isHeld);
  const [now, setNow] = useState(() => new Date());
  useEffect(() => {
    const timer = setTimeout(() => setNow(new Date()), MINUTE_MS - (now.getTime() % MINUTE_MS));
    return () => clearTimeout(timer);
  }, [now]);

  const text = scheduleText(settings, isHeld, now.toTimeString().slice(0, 5));
  if (!text) return null;
  return (
    <span className="status-item status-schedule" title={`Schedule: ${text}`}>
      <Clock size={14} />
      <span className="truncate">{text}</span>
    </span>
  );
}
