import { hedged } from '../../net/retry/hedge.ts';
import { RetryableError, rangesIgnored } from '../../net/retry/retryable-error.ts';
import { silenceLimitMs } from '../../net/retry/rules.ts';
import type { Slot } from '../limits/host-gate.ts';
import type { Endpoint } from '../transports/endpoint.ts';
import type { CheckedResponse, KnownFile } from '../transports/transport.ts';
import type { Context, Target } from './context.ts';
import { noteSlowAnswer } from './context.ts';
import { withConnection } from './with-connection.ts';

/** Enough of a file's first bytes to tell it from another of the same size and date. */
const HEAD_BYTES = 256;

/** A response that starts at the file's first byte. */
export interface FirstResponse extends CheckedResponse {
  endpoint: Endpoint;
  slot: Slot;
  head: Buffer;
  resumable: boolean;
  /** No range was asked for. */
  wasPlain: boolean;
  /** It came only after the server had failed. */
  wasRetried: boolean;
}

export interface Expectation {
  name?: string;
  known?: KnownFile;
  /** Asks for no range, from a server whose ranges have proved useless. */
  isPlain: boolean;
  expectsSmall?: boolean;
}

/** The first request. It is the download itself, because HEAD may be refused and a link may work only once. */
export async function openFile(
  context: Context,
  target: Target,
  { name, known, isPlain, expectsSmall }: Expectation,
): Promise<FirstResponse> {
  const { endpoint, policy } = target;
  const silenceMs = policy.longestSilenceMs;
  let hasGivenRange = false;
  let tries = 0;

  async function open(
    start: 0 | undefined,
    signal: AbortSignal,
    isSpare: boolean,
  ): Promise<CheckedResponse & { head: Buffer }> {
    const response = await endpoint.open({ start, signal, silenceMs, known, first: { name, isSpare, expectsSmall } });
    const { body, extent } = response;
    try {
      hasGivenRange ||= extent.isRange && extent.size === null;
      // A range with no total may stop short of the end, so the size is left to a request without one.
      const isPartial = extent.isRange && (extent.size === null || (start === undefined && extent.end < extent.size));
      if (extent.start > 0 || isPartial) throw rangesIgnored();
      return { ...response, head: extent.size === 0 ? Buffer.alloc(0) : await body.peek(HEAD_BYTES) };
    } catch (error) {
      body.close();
      throw error;
    }
  }

  async function openHedged(slot: Slot, start: 0 | undefined): Promise<FirstResponse> {
    const response = await hedged((signal, isSpare) => open(start, signal, isSpare), {
      signal: context.signal,
      afterMs: silenceLimitMs(endpoint.setupMs, silenceMs),
      onSlow: () => noteSlowAnswer(context, endpoint),
      discard: ({ body }) => body.close(),
    });
    slot.gate.answered(slot);
    const { extent, offersRanges } = response;
    const resumable = extent.isRange || hasGivenRange || (offersRanges && !isPlain && extent.size !== null);
    return { ...response, endpoint, slot, resumable, wasPlain: start === undefined, wasRetried: tries > 1 };
  }

  const { value } = await withConnection(context, target, async (slot) => {
    // Some servers refuse a range by saying that they are busy, or by closing the connection.
    if (++tries % 3 === 0 || isPlain) return openHedged(slot, undefined);
    try {
      return await openHedged(slot, 0);
    } catch (error) {
      if (!(error instanceof RetryableError && (error.kind === 'no-ranges' || error.mayBeAboutRange))) throw error;
      return openHedged(slot, undefined);
    }
  });
  return value;
}

export function abandon({ body, slot }: FirstResponse): void {
  body.close();
  slot.gate.release(slot);
}
