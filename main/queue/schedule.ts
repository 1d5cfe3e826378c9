import type { Settings } from '../../common/settings.ts';

type Hours = Pick<Settings['schedule'], 'from' | 'to'>;

/** Hours that end before they start run across midnight. Equal ends mean the whole day. */
function isWithin({ from, to }: Hours, now: Date): boolean {
  const time = [now.getHours(), now.getMinutes()].map((part) => String(part).padStart(2, '0')).join(':');
  return from < to ? time >= from && time < to : time >= from || time < to;
}

/** The limits at a local time, from the settings and their schedule. */
export function scheduledLimits(settings: Settings, now: Date): { isHeld: boolean; speedLimit: number } {
  const { schedule, speedLimit } = settings;
  const isOn = isWithin(schedule, now);
  const limits = [speedLimit, schedule.mode === 'limit' && isOn ? schedule.speedLimit : 0].filter((limit) => limit > 0);
  return { isHeld: schedule.mode === 'run' && !isOn, speedLimit: limits.length > 0 ? Math.min(...limits) : 0 };
}
