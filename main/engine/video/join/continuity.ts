import type { PacketRun } from './demux.ts';
import type { JoinSegment } from './protocol.ts';

/** Encoders drop a frame now and then. A gap up to this long is fetched again once, and then accepted. */
export const SMALL_GAP_SECONDS = 0.09;
/** A segment that begins between key frames shares its first and last frames' time with its neighbours. */
const REORDERING_SECONDS = 0.3;

export const startOf = (runs: PacketRun[]): number => Math.min(...runs.map(({ start }) => start));
export const lengthOf = (runs: PacketRun[]): number => Math.max(0, ...runs.map(({ start, end }) => end - start));

/** Seconds that are missing between two segments. Negative if the second goes back in time, and 0 if they meet. */
export function gapBetween(before: PacketRun[], after: PacketRun[]): number {
  let worst = 0;
  for (const next of after) {
    const previous = before.find(({ encoding }) => encoding.type === next.encoding.type);
    if (!previous) continue;
    const gap = next.start - previous.end;
    const allowed =
      Math.max(previous.step, next.step) * (previous.packets.length > 1 ? 0.5 : 1.5) +
      Math.max(previous.jitter, next.jitter) +
      (next.packets[0]?.type === 'key' ? 0.002 : REORDERING_SECONDS);
    if (gap > allowed) worst = Math.max(worst, gap);
    else if (worst === 0 && -gap > Math.max(0.1, Math.min(0.5, lengthOf(after) / 2))) worst = gap;
  }
  return worst;
}

/** Seconds by which a segment is shorter than the playlist says, or 0. */
export function shortfall({ seconds, slack }: JoinSegment, runs: PacketRun[]): number {
  const missing = seconds - lengthOf(runs);
  return missing > slack + Math.max(0, ...runs.map(({ jitter }) => jitter)) ? missing : 0;
}
