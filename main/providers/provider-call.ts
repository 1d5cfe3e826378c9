import type { Problem } from '../../common/errors.ts';
import type { Timing } from '../engine/engine.ts';
import { RetryTracker } from '../net/retry/retry-tracker.ts';
import { RetryableError } from '../net/retry/retryable-error.ts';
import type { ProviderCall } from './provider.ts';

/** Once one request of an errand has worked, later ones wait out an outage as a download does. */
export function providerCall(
  timing: Timing,
  signal: AbortSignal,
  onWaiting: (problem: Problem | null) => void = () => {},
): ProviderCall {
  let hasWorked = false;
  async function withRetries<Value>(request: () => Promise<Value>): Promise<Value> {
    const patience = new RetryTracker(timing, onWaiting);
    patience.hasWorked = hasWorked;
    for (;;) {
      try {
        const value = await request();
        hasWorked = true;
        patience.stopWaiting();
        return value;
      } catch (error) {
        if (!(error instanceof RetryableError) || error.kind === 'denied') throw error;
        await timing.clock.sleep(patience.failed(error), signal);
      }
    }
  }
  return { signal, withRetries };
}
