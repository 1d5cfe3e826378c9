import type { ByteRange } from '../../common/downloads.ts';

export type Cell = 'missing' | 'partial' | 'whole' | 'live';

/** A file as equal cells. `positions` are the bytes that connections are fetching. */
export function mapCells(size: number, ranges: ByteRange[], positions: number[], count: number): Cell[] {
  return Array.from({ length: count }, (_, index) => {
    // Whole bytes, so that sums are exact. In a tiny file, cells share a byte.
    const start = Math.floor((index * size) / count);
    const end = Math.max(start + 1, Math.floor(((index + 1) * size) / count));
    if (positions.some((position) => position >= start && position < end)) return 'live';
    const held = ranges.reduce((sum, [from, to]) => sum + Math.max(0, Math.min(to, end) - Math.max(from, start)), 0);
    if (held === 0) return 'missing';
    return held < end - start ? 'partial' : 'whole';
  });
}
