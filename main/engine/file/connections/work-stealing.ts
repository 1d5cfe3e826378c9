import { KiB } from '../../../../common/limits.ts';

const LEAST_PIECE = 8 * KiB;
/** A split cuts the victim's reply short, which costs its socket and the bytes in flight. */
const LEAST_GAIN_MS = 40;
const LAGGING_SHARE = 0.3;

/** A connection as the scheduler sees it. Rates are bytes a second. */
export interface ConnectionEstimate {
  remaining: number;
  rate: number;
  /** Until its first byte is expected. */
  delayMs: number;
}

export const timeLeftMs = ({ remaining, rate, delayMs }: ConnectionEstimate): number =>
  delayMs + (remaining / rate) * 1000;

/**
 * How an idle connection helps the one with the most time left: it takes so much that both end together, or races
 * one that would bring next to nothing meanwhile. Returns the bytes that the victim keeps, 0 for a race.
 */
export function bytesToLeave(
  victim: ConnectionEstimate,
  thief: Omit<ConnectionEstimate, 'remaining'>,
): number | undefined {
  const headStart = (thief.rate * (thief.delayMs - victim.delayMs)) / 1000;
  const kept = Math.ceil((victim.rate * (victim.remaining + headStart)) / (victim.rate + thief.rate));
  const isRace = kept < LEAST_PIECE && victim.rate < thief.rate * LAGGING_SHARE;
  const taken = isRace ? victim.remaining : victim.remaining - kept;
  if (!isRace && (taken < LEAST_PIECE || kept <= 0)) return undefined;
  const gainMs = timeLeftMs(victim) - timeLeftMs({ ...thief, remaining: taken });
  if (!(gainMs > Math.max(LEAST_GAIN_MS, thief.delayMs / 2))) return undefined;
  return isRace ? 0 : kept;
}

/** Whether a new connection would finish this one's range clearly sooner. */
export const isLagging = (estimate: ConnectionEstimate, fresh: Omit<ConnectionEstimate, 'remaining'>): boolean =>
  estimate.rate < fresh.rate * LAGGING_SHARE &&
  timeLeftMs(estimate) > 2 * timeLeftMs({ ...fresh, remaining: estimate.remaining });

/** The value that a `share` of the others lie below. */
export function quantile(values: number[], share: number): number | undefined {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))];
}
