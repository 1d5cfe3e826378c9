import type { ByteRange } from '../../../common/downloads.ts';
import { KiB } from '../../../common/limits.ts';
import { Fault, rangesIgnored } from '../fault.ts';
import type { Endpoint } from '../http/endpoint.ts';
import { type Answer, askFor, type KnownFile } from './ask.ts';

const SAMPLE_BYTES = 16 * KiB;
/** A server may round a range down to its block size. */
export const MOST_SKIPPED = 4096 * KiB;

const LEAST_PATIENCE_MS = 1000;
const HURRIED_TRIES = 2;

/** So that a link that is slow throughout is hurried only once. */
const lastSampleMs = new WeakMap<Endpoint, number>();

export interface Sample extends Answer {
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
export class MislabelledRange extends Fault {
  constructor() {
    super('no-ranges', 'bad-reply', 'The server sent other bytes than its reply says.');
  }
}

async function readSample(answer: Answer, [start, end]: ByteRange): Promise<Sample> {
  const { reply, extent } = answer;
  try {
    // No bytes can be compared with a file that has become empty, but its size tells.
    if (extent.size === 0) return { ...answer, bytes: Buffer.alloc(0) };
    const isUsable = extent.start <= start && extent.end > start && start - extent.start <= MOST_SKIPPED;
    if (!isUsable || (!extent.isRange && start > 0)) throw rangesIgnored();
    const data = await reply.body.read(Math.min(end, extent.end) - extent.start);
    if (data.length > extent.end - extent.start) throw new MislabelledRange();
    const bytes = data.subarray(start - extent.start, end - extent.start);
    if (bytes.length === 0) throw rangesIgnored();
    return { ...answer, bytes };
  } finally {
    reply.body.close();
  }
}

/** One reply's bytes. A request that takes far longer than usual is made again, and given twice the time. */
export async function fetchSample(
  endpoint: Endpoint,
  range: ByteRange,
  known: KnownFile,
  signal: AbortSignal,
): Promise<Sample> {
  for (let tries = 0; ; tries++) {
    const late = new AbortController();
    const startedAt = performance.now();
    let timer: NodeJS.Timeout | undefined;
    const startTimer = (): void => {
      const usualMs = Math.max(endpoint.setupMs ?? 0, lastSampleMs.get(endpoint) ?? 0);
      timer ??= setTimeout(() => late.abort(), Math.max(LEAST_PATIENCE_MS, 4 * usualMs) * 2 ** tries);
    };
    try {
      // Otherwise the wait for headers has its ordinary limit: the server may be slow, or gone.
      if (endpoint.setupMs !== undefined && tries < HURRIED_TRIES) startTimer();
      const ask = { start: range[0], end: range[1], signal: AbortSignal.any([signal, late.signal]) };
      const answer = await askFor(endpoint, ask, known);
      startTimer();
      const sample = await readSample(answer, range);
      lastSampleMs.set(endpoint, performance.now() - startedAt);
      return sample;
    } catch (error) {
      if (error !== late.signal.reason) throw error;
    } finally {
      clearTimeout(timer);
    }
  }
}
