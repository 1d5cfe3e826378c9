import type { Endpoint } from '../../net/http/session.ts';
import type { RetryPolicy } from '../../net/retry/retry-tracker.ts';
import { RetryableError } from '../../net/retry/retryable-error.ts';
import { backoffMs } from '../../net/retry/rules.ts';
import type { Slot } from '../limits/host-gate.ts';
import type { Context, Target } from './context.ts';

const NOTICEABLE_WAIT_MS = 1000;

async function takeSlot({ engine, owner, retries, signal }: Context, endpoint: Endpoint): Promise<Slot> {
  const gate = engine.gate(endpoint.origin);
  const free = gate.tryTake(owner);
  if (free) return free;
  const problem = { code: 'server-busy', message: 'The server allows no more connections for now.' } as const;
  const notice = setTimeout(() => retries.wait(problem), NOTICEABLE_WAIT_MS);
  return gate.take(owner, signal).finally(() => clearTimeout(notice));
}

/** Repeats a single request until it succeeds or its retries end. The caller releases the slot of the try that succeeded. */
export async function persist<Value>(
  context: Context,
  { endpoint, policy }: Target,
  attempt: (slot: Slot) => Promise<Value>,
): Promise<{ value: Value; slot: Slot }> {
  const { engine, retries, signal } = context;
  for (;;) {
    signal.throwIfAborted();
    const slot = await takeSlot(context, endpoint);
    try {
      const value = await attempt(slot);
      retries.stopWaiting();
      return { value, slot };
    } catch (error) {
      const wasCrowded = error instanceof RetryableError && slot.gate.refused(slot, error);
      slot.gate.release(slot);
      if (signal.aborted || !(error instanceof RetryableError)) throw error;
      await engine.clock.sleep(wasCrowded ? error.retryAfterMs : policy.failed(error), signal);
    }
  }
}

/** Gives up with the fault itself after so many tries, whatever the download's own retries. */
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
