import { Fault } from '../fault.ts';
import type { Endpoint } from '../http/endpoint.ts';
import { backoffMs } from '../policy/retry.ts';
import type { Slot } from '../sharing/host-gate.ts';
import type { Context, Target } from './context.ts';
import type { RetryPolicy } from './patience.ts';

const NOTICEABLE_WAIT_MS = 1000;

async function takeSlot({ engine, tenant, patience, signal }: Context, endpoint: Endpoint): Promise<Slot> {
  const gate = engine.gate(endpoint.origin);
  const free = gate.tryTake(tenant);
  if (free) return free;
  const problem = { code: 'server-busy', message: 'The server allows no more connections for now.' } as const;
  const notice = setTimeout(() => patience.wait(problem), NOTICEABLE_WAIT_MS);
  return gate.take(tenant, signal).finally(() => clearTimeout(notice));
}

/** Repeats a single request until it succeeds or its retries end. The caller releases the slot of the try that succeeded. */
export async function persist<Value>(
  context: Context,
  { endpoint, retries }: Target,
  attempt: (slot: Slot) => Promise<Value>,
): Promise<{ value: Value; slot: Slot }> {
  const { engine, patience, signal } = context;
  for (;;) {
    signal.throwIfAborted();
    const slot = await takeSlot(context, endpoint);
    try {
      const value = await attempt(slot);
      patience.stopWaiting();
      return { value, slot };
    } catch (error) {
      const wasCrowded = error instanceof Fault && slot.gate.refused(slot, error);
      slot.gate.release(slot);
      if (signal.aborted || !(error instanceof Fault)) throw error;
      await engine.clock.sleep(wasCrowded ? error.retryAfterMs : retries.failed(error), signal);
    }
  }
}

/** Gives up with the fault itself after so many tries, whatever the download's own patience. */
export function fewTries(most: number, longestSilenceMs: number): RetryPolicy {
  let tries = 0;
  return {
    longestSilenceMs,
    failed(fault) {
      if (++tries >= most || fault.retryAfterMs > longestSilenceMs) throw fault;
      return Math.max(fault.retryAfterMs, backoffMs(tries, 1000));
    },
  };
}
