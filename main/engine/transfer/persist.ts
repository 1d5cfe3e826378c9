import { SluiceError } from '../../../common/errors.ts';
import { Fault } from '../fault.ts';
import type { Endpoint } from '../http/endpoint.ts';
import type { Slot } from '../sharing/host-gate.ts';
import type { Context } from './context.ts';

const NOTICEABLE_WAIT_MS = 1000;

async function takeSlot({ engine, tenant, patience, signal }: Context, endpoint: Endpoint): Promise<Slot> {
  const gate = engine.gate(endpoint.origin);
  const free = gate.tryTake(tenant);
  if (free) return free;
  const problem = { code: 'server-busy', message: 'The server allows no more connections for now.' } as const;
  const notice = setTimeout(() => patience.wait(problem), NOTICEABLE_WAIT_MS);
  return gate.take(tenant, signal).finally(() => clearTimeout(notice));
}

/**
 * Repeats a single request until it succeeds or patience ends, turning to the mirrors when the leading link fails.
 * The caller releases the slot of the try that succeeded.
 */
export async function persist<Value>(
  context: Context,
  attempt: (endpoint: Endpoint, slot: Slot) => Promise<Value>,
): Promise<{ value: Value; slot: Slot }> {
  const { engine, endpoints, patience, signal } = context;
  for (let tries = 1; ; tries++) {
    const endpoint = endpoints[0] as Endpoint;
    const slot = await takeSlot(context, endpoint);
    try {
      const value = await attempt(endpoint, slot);
      patience.stopWaiting();
      return { value, slot };
    } catch (error) {
      const wasCrowded = error instanceof Fault && slot.gate.refused(slot, error);
      slot.gate.release(slot);
      if (signal.aborted || !(error instanceof SluiceError)) throw error;
      endpoints.push(endpoints.shift() as Endpoint);
      if (tries % endpoints.length !== 0) continue;
      if (!(error instanceof Fault)) throw error;
      await engine.clock.sleep(wasCrowded ? error.retryAfterMs : patience.failed(error), signal);
    }
  }
}
