import type { ByteRange, DownloadDetails } from '../../common/downloads.ts';
import { savedRanges } from '../engine/index.ts';
import type { Queue } from '../queue/queue.ts';
import type { DownloadRecord } from '../queue/record.ts';

async function storedRanges({ status, received, hasPart, dir, name }: DownloadRecord): Promise<ByteRange[]> {
  if (status === 'completed') return [[0, received]];
  return hasPart ? savedRanges(dir, name) : [];
}

export async function detailsOf(queue: Queue, record: DownloadRecord): Promise<DownloadDetails> {
  const progress = queue.runOf(record)?.progress();
  return {
    download: queue.view(record),
    ranges: progress?.ranges ?? (await storedRanges(record)),
    connections: progress?.connections ?? [],
    mirrors: record.mirrors ?? [],
    checksum: record.checksum ?? null,
    checksumResults: record.checksumResults ?? [],
    speedLimit: record.speedLimit ?? 0,
    connectionCeiling: record.connections ?? null,
    log: record.log ?? [],
  };
}
