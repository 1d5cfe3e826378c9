import type { ByteRange } from '../../../common/downloads.ts';
import { KiB } from '../../../common/limits.ts';
import { Fault, rangesIgnored } from '../fault.ts';
import type { Endpoint } from '../http/endpoint.ts';
import { type Answer, askFor, type KnownFile } from './ask.ts';

const SAMPLE_BYTES = 16 * KiB;
/** A server may round a range down to its block size. */
export const MOST_SKIPPED = 4096 * KiB;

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

export async function fetchSample(
  endpoint: Endpoint,
  [start, end]: ByteRange,
  known: KnownFile,
  signal: AbortSignal,
): Promise<Sample> {
  const answer = await askFor(endpoint, { start, end, signal }, known);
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
