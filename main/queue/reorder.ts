import { hasEnded } from '../../common/downloads.ts';
import type { DownloadRecord } from './record.ts';

const LEAST_STEP = 1e-6;

/** New orders that put `moved` just ahead of `before`, or last. Others change only when no room is left between. */
export function reordered(
  all: DownloadRecord[],
  moved: DownloadRecord[],
  before: DownloadRecord | undefined,
): Map<DownloadRecord, number> {
  const byOrder = (a: DownloadRecord, b: DownloadRecord): number => a.order - b.order;
  const moving = new Set(moved.toSorted(byOrder));
  const staying = all
    .filter((record) => !moving.has(record) && (record.isGroup || !hasEnded(record.status)))
    .sort(byOrder);
  const found = before ? staying.findIndex(({ order }) => order >= before.order) : -1;
  const at = found === -1 ? staying.length : found;
  const high = staying[at]?.order ?? (staying[at - 1]?.order ?? 0) + moving.size + 1;
  const low = staying[at - 1]?.order ?? high - moving.size - 1;
  const step = (high - low) / (moving.size + 1);
  if (step >= LEAST_STEP) return new Map([...moving].map((record, index) => [record, low + step * (index + 1)]));
  return new Map(
    [...staying.slice(0, at), ...moving, ...staying.slice(at)].map((record, index) => [record, index + 1]),
  );
}
