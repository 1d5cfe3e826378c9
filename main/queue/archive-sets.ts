import { archivePart, replacingFolder } from '../../common/archives.ts';
import type { DownloadRecord } from './record.ts';

/** A part that has arrived is preferred, unless it is from before the set was downloaded again. */
function replaces(other: DownloadRecord, chosen: DownloadRecord | undefined, record: DownloadRecord): boolean {
  if (chosen?.status !== 'completed') return true;
  return (
    chosen !== record && other.status !== 'failed' && Math.min(other.addedAt, record.addedAt) > (chosen.finishedAt ?? 0)
  );
}

/** One download for each part of `record`'s archive, finished or still to come. */
export function partsOfSet(record: DownloadRecord, records: DownloadRecord[]): DownloadRecord[] {
  const own = archivePart(record.name);
  if (!own) return [record];
  const parts = new Map([[own.number, record]]);
  for (const other of records) {
    // One that is still to be sorted by type has not got its folder yet.
    const isBeside = other.dir === record.dir || (other.sortsByType && record.dir.startsWith(other.dir));
    if (!isBeside || other.isGroup || other.status === 'cancelled' || !other.name.startsWith(own.stem)) continue;
    const part = replacingFolder(other) ? undefined : archivePart(other.name);
    if (part?.set === own.set && replaces(other, parts.get(part.number), record)) parts.set(part.number, other);
  }
  return [...parts.values()];
}
