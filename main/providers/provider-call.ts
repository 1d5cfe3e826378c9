import type { Problem } from '../../common/errors.ts';
import type { Timing } from '../net/retry/retry-tracker.ts';
import { RetryTracker } from '../net/retry/retry-tracker.ts';
import type { RetryableError } from '../net/retry/retryable-error.ts';
import { withRetries } from '../net/retry/with-retries.ts';
import type { ProviderCall } from './provider.ts';

/** Once one request of a call has worked, later ones wait out an outage as a download does. */
export function providerCall(
  timing: Timing,
  signal: AbortSignal,
  onWaiting: (problem: Problem | null) => void = () => {},
): ProviderCall {
  let hasWorked = false;
  return {
    signal,
    async withRetries(request) {
      const retries = new RetryTracker(timing, onWaiting);
      retries.hasWorked = hasWorked;
      const failed = (error: RetryableError): number => {
        if (error.kind === 'denied') throw error;
        return retries.failed(error);
      };
      const value = await withRetries(request, { failed }, { clock: timing.clock, signal });
      hasWorked = true;
      retries.stopWaiting();
      return value;
    },
  };
}
