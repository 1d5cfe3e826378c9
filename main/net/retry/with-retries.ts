import type { Clock } from '../clock.ts';
import { trace, tracedError } from '../trace.ts';
import { RetryableError } from './retryable-error.ts';
import { backoffMs } from './rules.ts';

/** How long to go on with one request. */
export interface RetryPolicy {
  readonly longestSilenceMs: number;
  /** Returns how long to wait before the next try, or throws. */
  failed(failure: RetryableError): number;
}

/** For requests that a download can do without: after `most` tries the last error is thrown as it is. */
export function fewTries(most: number, longestSilenceMs: number): RetryPolicy {
  let tries = 0;
  return {
    longestSilenceMs,
    failed(failure) {
      if (++tries >= most || failure.retryAfterMs > longestSilenceMs) throw failure;
      return Math.max(failure.retryAfterMs, backoffMs(tries, 1000));
    },
  };
}

/** The one retry loop: repeats `attempt` while it throws a `RetryableError` and `policy` allows another try. */
export async function withRetries<Value>(
  attempt: () => Promise<Value>,
  policy: Pick<RetryPolicy, 'failed'>,
  { clock, signal }: { clock: Clock; signal: AbortSignal },
): Promise<Value> {
  for (;;) {
    signal.throwIfAborted();
    try {
      return await attempt();
    } catch (error) {
      if (signal.aborted || !(error instanceof RetryableError)) throw error;
      const waitMs = policy.failed(error);
      trace(() => `${tracedError(error)} The next try is in ${Math.round(waitMs)} ms.`);
      await clock.sleep(waitMs, signal);
    }
  }
}
