import { archivePart } from '../../common/archives.ts';
import type { DownloadRecord } from './record.ts';

/** One download for each part of `record`'s archive, finished or still to come. A part that has arrived is preferred. */
export function partsOfSet(record: DownloadRecord, records: DownloadRecord[]): DownloadRecord[] {
  const own = archivePart(record.name);
  if (!own) return [record];
  const parts = new Map([[own.number, record]]);
  for (const other of records) {
    // One that is still to be sorted by type has not got its folder yet.
    const isBeside = other.dir === record.dir || (other.sortsByType && record.dir.startsWith(other.dir));
    if (!isBeside || other.isGroup || other.status === 'cancelled' || !other.name.startsWith(own.stem)) continue;
    const part = archivePart(other.name);
    if (part?.set === own.set && parts.get(part.number)?.status !== 'completed') parts.set(part.number, other);
  }
  return [...parts.values()];
}
