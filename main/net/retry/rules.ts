import { type ErrorCode, SluiceError } from '../../../common/errors.ts';
import { duration, type Message, msg } from '../../../common/message.ts';
import type { RetryableError } from './retryable-error.ts';

const FIRST_DELAY_MS = 250;
/** A host that never answered is more likely mistyped than away. */
const NEVER_REACHED_MS = 10_000;
/** Long enough for an overloaded server's error pages to pass. */
const EXPIRED_AFTER_MS = 12_000;
const LONGEST_RETRY_AFTER_MS = 5 * 60_000;

export interface Streak {
  /** Failures since the last progress, this one included. */
  failures: number;
  elapsedMs: number;
  /** How long every answer has been a refusal. */
  refusedMs: number;
  /** Whether the link has ever given the file, in this run or an earlier one. */
  hasWorked: boolean;
  isOnline: boolean;
  giveUpMs: number;
  giveUpAdvice?: string;
  longestSilenceMs: number;
}

/** Doubles from a quarter of a second. The jitter keeps many downloads from returning in step. */
export function backoffMs(failures: number, longestMs: number, random: () => number = Math.random): number {
  return Math.min(longestMs, FIRST_DELAY_MS * 2 ** (failures - 1)) * (0.6 + 0.4 * random());
}

const USUAL_SILENCE_MS = 10_000;

/** How long a request may be silent before it is in doubt, at a server whose replies take `setupMs` to begin. */
export const silenceLimitMs = (setupMs: number | undefined, longestSilenceMs: number): number =>
  Math.max(Math.min(USUAL_SILENCE_MS, longestSilenceMs / 2), 3 * (setupMs ?? 0));

const ADVICE: Partial<Record<ErrorCode, Message>> = {
  'not-found': msg`Check the link.`,
  'access-denied': msg`The link may have expired, or need a password, cookies or a referrer.`,
  'web-page': msg`The link may have expired or need a sign-in. To save the page itself, name it with .html.`,
  network: msg`Check the link and your connection.`,
  proxy: msg`Check the proxy.`,
};

function reasonToStop(failure: RetryableError, streak: Streak): SluiceError | undefined {
  const { failures, elapsedMs, hasWorked, giveUpMs } = streak;
  const stop = (advice = ADVICE[failure.code] ?? msg`Try again later.`): SluiceError =>
    new SluiceError(failure.code, msg`${failure} ${advice}`, { cause: failure });

  if (failure.isRefusal && failure.remedy?.action === 'sign-in' && !failure.mayBeExpiredLink) {
    // After it has worked, the refusal may come from where the link last led, so the link itself gets a try.
    return hasWorked && failures < 3 ? undefined : stop(msg`Sign in, or put the login in the link or in ~/.netrc.`);
  }
  if (failure.isRefusal && !hasWorked && failure.retryAfterMs === 0) {
    return failure.kind === 'denied' || failures >= 3 ? stop() : undefined;
  }
  if (failure.isRefusal && hasWorked && streak.refusedMs >= Math.min(EXPIRED_AFTER_MS, giveUpMs)) {
    const advice = msg`The downloaded data is kept: give a new link to the same file to continue.`;
    return new SluiceError('link-expired', msg`The link has expired. ${failure} ${advice}`, { cause: failure });
  }
  if (failure.retryAfterMs > Math.max(giveUpMs, LONGEST_RETRY_AFTER_MS)) {
    return stop(msg`It asks to try again in ${duration(failure.retryAfterMs / 1000)}.`);
  }
  if (elapsedMs >= giveUpMs) {
    const gaveUp = msg`Gave up after ${duration(giveUpMs / 1000)} without progress.`;
    const advice = hasWorked ? msg`${gaveUp} ${msg`The downloaded data is kept; run it again to continue.`}` : gaveUp;
    return stop(streak.giveUpAdvice ? msg`${advice} ${streak.giveUpAdvice}` : advice);
  }
  if (hasWorked || !streak.isOnline || failure.kind === 'busy' || failure.retryAfterMs > 0) return undefined;
  return (
    failure.kind === 'silent'
      ? elapsedMs >= streak.longestSilenceMs
      : failures >= 3 && elapsedMs >= NEVER_REACHED_MS
  )
    ? stop()
    : undefined;
}

/** Milliseconds to wait before the next try, or the error with which the download ends. */
export function nextTry(failure: RetryableError, streak: Streak, random?: () => number): number | SluiceError {
  const longestMs = streak.elapsedMs < 60_000 ? 3000 : 15_000;
  return reasonToStop(failure, streak) ?? Math.max(failure.retryAfterMs, backoffMs(streak.failures, longestMs, random));
}
