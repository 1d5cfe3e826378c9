import { msg } from '../../../common/message.ts';
import { RetryableError } from '../../net/retry/retryable-error.ts';
import { withRetries } from '../../net/retry/with-retries.ts';
import type { Slot } from '../limits/host-gate.ts';
import type { Endpoint } from '../transports/endpoint.ts';
import type { Context, Target } from './context.ts';
import { vetFailure } from './vetting.ts';

const NOTICEABLE_WAIT_MS = 1000;

async function takeSlot({ engine, owner, retries, signal }: Context, endpoint: Endpoint): Promise<Slot> {
  const gate = engine.gate(endpoint.location);
  const free = gate.tryTake(owner);
  if (free) return free;
  const problem = { code: 'server-busy', ...msg`The server allows no more connections for now.` } as const;
  const notice = setTimeout(() => retries.wait(problem), NOTICEABLE_WAIT_MS);
  return gate.take(owner, signal).finally(() => clearTimeout(notice));
}

/** Makes a request within the host's connection limit, with retries. The caller releases the slot that it gets back. */
export async function withConnection<Value>(
  context: Context,
  { endpoint, policy }: Target,
  request: (slot: Slot) => Promise<Value>,
): Promise<{ value: Value; slot: Slot }> {
  let wasOneTooMany = false;
  async function attempt(): Promise<{ value: Value; slot: Slot }> {
    const slot = await takeSlot(context, endpoint);
    try {
      return { value: await request(slot), slot };
    } catch (error) {
      wasOneTooMany = error instanceof RetryableError && slot.gate.refused(slot, error);
      slot.gate.release(slot);
      throw error;
    }
  }
  // The gate has learned the host's limit, and will hold the next try until there is room.
  const waitAfter = (error: RetryableError): number => (wasOneTooMany ? error.retryAfterMs : policy.failed(error));
  let failures = 0;
  function failed(error: RetryableError): number {
    if (!wasOneTooMany) vetFailure(context.vetting, error, ++failures);
    return waitAfter(error);
  }
  const result = await withRetries(attempt, { failed }, { clock: context.engine.clock, signal: context.signal });
  context.retries.stopWaiting();
  return result;
}
