import type { BigIntStats } from 'node:fs';
import { lstat } from 'node:fs/promises';
import { unlessMissing } from '../../files/disk-errors.ts';
import { fileIdOf } from '../../files/durable.ts';
import { rm } from '../../files/file-system.ts';
import type { PartPaths } from './part-paths.ts';
import { readSidecar, type Sidecar } from './sidecar.ts';

/**
 * Whether a sidecar describes this very file, and not one that another program has since put in its place.
 * A copied folder, and some drives, give a file a new ID, so the length that Sluice gave it counts too.
 */
export function describes({ fileId, identity, ranges }: Sidecar, stats: BigIntStats): boolean {
  const lengths = [identity.size, ranges.at(-1)?.[1]];
  return stats.isFile() && (fileIdOf(stats) === fileId || lengths.includes(Number(stats.size)));
}

/** The sidecar goes last: while it exists, a later run knows whose the other files are. */
export async function removeSideFiles({ draft, decoded, sidecar }: PartPaths): Promise<void> {
  for (const path of [draft, decoded, `${sidecar}~`, sidecar]) await rm(path, { force: true });
}

/** Removes what Sluice can show to be its own. A `NAME.part` without a sidecar is someone else's, and stays. */
export async function removeOwnFiles(paths: PartPaths): Promise<void> {
  const { state, sidecar } = await readSidecar(paths.sidecar);
  const stats = await unlessMissing(lstat(paths.part, { bigint: true }));
  if (stats && (sidecar ? describes(sidecar, stats) : state === 'damaged' && stats.isFile())) {
    await rm(paths.part, { force: true });
  }
  await removeSideFiles(paths);
}
