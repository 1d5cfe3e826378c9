import type { ByteRange } from '../../../../common/downloads.ts';
import { KiB } from '../../../../common/limits.ts';
import { msg } from '../../../../common/message.ts';
import { hedged } from '../../../net/retry/hedge.ts';
import { RetryableError, rangesIgnored } from '../../../net/retry/retryable-error.ts';
import type { Endpoint } from '../../transports/endpoint.ts';
import type { CheckedResponse, KnownFile } from '../../transports/transport.ts';
import { type Context, noteSlowAnswer, type Target } from '../context.ts';
import { withConnection } from '../with-connection.ts';
import { isIncomparable } from './compare.ts';

const SAMPLE_BYTES = 16 * KiB;
/** A server may round a range down to its block size. */
export const MOST_SKIPPED = 4096 * KiB;

const LEAST_WAIT_MS = 1000;
const FIRST_WAIT_MS = 5000;

const SAMPLES_AT_ONCE = 4;
const TOO_SLOW = new Error('The sample takes too long');
const MISMATCH = new Error('A sample does not match');

/** So that a link that is slow throughout is hurried only once. */
const lastSampleMs = new WeakMap<Endpoint, number>();

export interface Sample extends CheckedResponse {
  /** From the start of the range that was asked for. The server may have sent fewer. */
  bytes: Buffer;
}

/** Up to `count` small ranges spread evenly over `ranges`, the first and last bytes included. */
export function spreadSamples(ranges: ByteRange[], count: number): ByteRange[] {
  const total = ranges.reduce((sum, [start, end]) => sum + end - start, 0);
  const wanted = Math.min(count, Math.ceil(total / SAMPLE_BYTES));
  return Array.from({ length: wanted }, (_, index): ByteRange => {
    let skipped = Math.floor((index * (total - 1)) / Math.max(1, wanted - 1));
    for (const [start, end] of ranges) {
      if (skipped < end - start) {
        const from = Math.max(start, Math.min(start + skipped, end - SAMPLE_BYTES));
        return [from, Math.min(end, from + SAMPLE_BYTES)];
      }
      skipped -= end - start;
    }
    throw new RangeError('A sample fell outside the ranges');
  });
}

export const sampleAt = (offset: number, size: number): ByteRange => [offset, Math.min(size, offset + SAMPLE_BYTES)];

/** A 206 that holds more than it says was labelled without regard to its bytes. */
export class MislabelledRangeError extends RetryableError {
  constructor() {
    super('no-ranges', 'bad-reply', msg`The server sent other bytes than its reply says.`);
  }
}

async function readSample(response: CheckedResponse, [start, end]: ByteRange, known: KnownFile): Promise<Sample> {
  const { body, extent } = response;
  try {
    // No bytes can be compared with a file that has become empty, but its size tells.
    if (extent.size === 0) return { ...response, bytes: Buffer.alloc(0) };
    const isUsable = extent.start <= start && extent.end > start && start - extent.start <= MOST_SKIPPED;
    if (!isUsable || (!extent.isRange && start > 0) || isIncomparable(response, known.identity)) throw rangesIgnored();
    const data = await body.read(Math.min(end, extent.end) - extent.start);
    if (data.length > extent.end - extent.start) throw new MislabelledRangeError();
    const bytes = data.subarray(start - extent.start, end - extent.start);
    if (bytes.length === 0) throw rangesIgnored();
    return { ...response, bytes };
  } finally {
    body.close();
  }
}

/** A sample whose bytes take far longer than usual is asked for again, and given twice the time. */
async function readPromptly(
  context: Context,
  { endpoint, policy }: Target,
  range: ByteRange,
  known: KnownFile,
): Promise<Sample> {
  const ask = { start: range[0], end: range[1], silenceMs: policy.longestSilenceMs };
  for (let tries = 0; ; tries++) {
    const startedAt = performance.now();
    const response = await hedged((signal) => endpoint.open({ ...ask, signal, known }), {
      signal: context.signal,
      afterMs: endpoint.setupMs === undefined ? FIRST_WAIT_MS : Math.max(LEAST_WAIT_MS, 4 * endpoint.setupMs),
      onSlow: () => noteSlowAnswer(context, endpoint),
      discard: ({ body }) => body.close(),
    });
    const usualMs = Math.max(response.setupMs, lastSampleMs.get(endpoint) ?? 0);
    const timer = setTimeout(() => response.body.close(TOO_SLOW), Math.max(LEAST_WAIT_MS, 4 * usualMs) * 2 ** tries);
    try {
      const sample = await readSample(response, range, known);
      lastSampleMs.set(endpoint, performance.now() - startedAt);
      return sample;
    } catch (error) {
      if (error !== TOO_SLOW) throw error;
    } finally {
      clearTimeout(timer);
    }
  }
}

/** One reply's bytes for a small range, within the host's connection limit. */
export async function fetchSample(
  context: Context,
  target: Target,
  range: ByteRange,
  known: KnownFile,
): Promise<Sample> {
  const { value, slot } = await withConnection(context, target, () => readPromptly(context, target, range, known));
  slot.gate.answered(slot);
  slot.gate.release(slot);
  return value;
}

/** Runs `work` on a few ranges at once, and stops the others as soon as one gives false or fails. */
export async function everySample(
  context: Context,
  ranges: ByteRange[],
  work: (context: Context, range: ByteRange) => Promise<boolean>,
): Promise<boolean> {
  const stop = new AbortController();
  const shared = { ...context, signal: AbortSignal.any([context.signal, stop.signal]) };
  const waiting = ranges.values();
  async function worker(): Promise<void> {
    for (const range of waiting) if (!(await work(shared, range))) throw MISMATCH;
  }
  try {
    await Promise.all(Array.from({ length: Math.min(SAMPLES_AT_ONCE, context.owner.ceiling) }, worker));
    return true;
  } catch (error) {
    if (error === MISMATCH) return false;
    throw error;
  } finally {
    stop.abort();
  }
}
