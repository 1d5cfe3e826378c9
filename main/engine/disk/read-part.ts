import { type BigIntStats, constants } from 'node:fs';
import { RangeSet } from '../../../common/range-set.ts';
import { unlessMissing } from '../../files/disk-errors.ts';
import { statsOf } from '../../files/durable.ts';
import { open } from '../../files/file-system.ts';
import { fingerprint } from '../../files/fingerprint.ts';
import { type ArrivedBytes, NO_BYTES } from '../readers.ts';
import type { PartialData } from '../task.ts';
import { describes } from './ownership.ts';
import type { PartFile } from './part-file.ts';
import { partPaths } from './part-paths.ts';
import { type PartFacts, readSidecar } from './sidecar.ts';

/** Opens the file for this one read, so that no reader keeps it from being renamed or removed. */
export async function readFileAt(
  path: string,
  offset: number,
  length: number,
  isExpected: (stats: BigIntStats) => boolean,
): Promise<Buffer> {
  const file = length > 0 && (await unlessMissing(open(path, constants.O_RDONLY)));
  if (!file) return NO_BYTES;
  try {
    if (!isExpected(statsOf(file))) return NO_BYTES;
    const { buffer, bytesRead } = await file.read(Buffer.allocUnsafeSlow(length), 0, length, offset);
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}

/** Bytes that came under another ETag may be of another version, which only the whole file's check can tell. */
function lengthAt(ranges: RangeSet, { etagVaries, unproven = [] }: PartFacts, offset: number, most: number): number {
  const gap = ranges.missing(offset, offset + most)[0]?.[0] ?? offset + most;
  const doubted = etagVaries ? unproven.find(([, end]) => end > offset)?.[0] : undefined;
  return Math.max(0, Math.min(gap, doubted ?? gap) - offset);
}

/** Of a running download. An encoded file has none, because what arrives is not yet the file. */
export function writtenBytes(part: PartFile): ArrivedBytes | undefined {
  const { size, encoding } = part.facts.identity;
  if (encoding) return undefined;
  return {
    size,
    async read(offset, most) {
      // The writer may be gathering the very bytes that are wanted.
      if (lengthAt(part.writer.written, part.facts, offset, most) === 0) await part.writer.flush();
      const length = lengthAt(part.writer.written, part.facts, offset, most);
      return length === 0 || part.isClosed ? NO_BYTES : part.read(offset, length);
    },
  };
}

/** Of a stopped download: what its last checkpoint vouches for. */
export async function savedBytes({ dir, name, key }: PartialData): Promise<ArrivedBytes | undefined> {
  const paths = partPaths(dir, name);
  const { sidecar } = await readSidecar(paths.sidecar);
  if (sidecar?.key !== fingerprint(key) || sidecar.identity.encoding) return undefined;
  const ranges = new RangeSet(sidecar.ranges);
  return {
    size: sidecar.identity.size,
    read: (offset, most) =>
      readFileAt(paths.part, offset, lengthAt(ranges, sidecar, offset, most), (stats) => describes(sidecar, stats)),
  };
}
