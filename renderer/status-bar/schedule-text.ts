import { formatSpeed } from '../../common/format.ts';
import type { Settings } from '../../common/settings.ts';

/** What the schedule does to the queue at a time such as 23:30. Null when it changes nothing. */
export function scheduleText({ schedule, speedLimit }: Settings, isHeld: boolean, time: string): string | null {
  const { mode, from, to } = schedule;
  if (isHeld) return `Queue waits until ${from}`;
  const isOn = from < to ? time >= from && time < to : time >= from || time < to;
  const isLower = schedule.speedLimit > 0 && (speedLimit === 0 || schedule.speedLimit < speedLimit);
  if (mode !== 'limit' || !isOn || !isLower) return null;
  return `Held to ${formatSpeed(schedule.speedLimit)} ${from === to ? 'all day' : `until ${to}`}`;
}
