import type { OnReadOpts } from 'node:net';
import { KiB, MiB } from '../../common/limits.ts';

const LEAST_READ = 64 * KiB;

/**
 * A socket's `onread` option that reads straight into large buffers and hands out slices of them.
 * Left alone, a socket allocates 64 KiB for each read, which on a fast link is much of the processor's work.
 */
export function largeReads(onData: (chunk: Buffer) => void): OnReadOpts {
  let free = Buffer.alloc(0);
  let total = 0;
  return {
    buffer() {
      // The buffers grow with the transfer, so a small file holds little memory.
      if (free.length < LEAST_READ / 4) free = Buffer.allocUnsafeSlow(Math.min(MiB, Math.max(LEAST_READ, total >>> 3)));
      return free;
    },
    callback(length) {
      const chunk = free.subarray(0, length);
      free = free.subarray(length);
      total = Math.min(total + length, 8 * MiB);
      onData(chunk);
      return true;
    },
  };
}
