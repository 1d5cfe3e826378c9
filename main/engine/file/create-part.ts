import { join } from 'node:path';
import { claimPart } from '../disk/claim.ts';
import type { Folder } from '../disk/folder.ts';
import { findIdenticalFile } from '../disk/identical-file.ts';
import type { PartFile } from '../disk/part-file.ts';
import type { PartFacts } from '../disk/sidecar.ts';
import type { Finished, Job } from '../task.ts';
import type { Context } from './context.ts';
import type { FirstResponse } from './first-response.ts';

/** Names a new download and reserves its part file, unless the folder already has that very file. */
export async function createPart(
  { engine, signal, note }: Context,
  job: Job,
  found: { folder: Folder; first: FirstResponse; facts: PartFacts },
): Promise<PartFile | Finished> {
  const { first, facts } = found;
  const name = job.name ?? (await first.suggestName());
  const { size, modified } = first.identity;
  if (job.reusesIdenticalFile && size !== null && job.existing?.isCurrent !== false) {
    const identical = await findIdenticalFile(
      job.dir,
      name,
      { size, modified, checksum: job.checksum, head: first.head },
      signal,
    );
    if (identical) return identical;
  }
  const subfolder = job.subfolderFor && join(job.dir, job.subfolderFor(name));
  await job.checkFolder?.(subfolder ?? job.dir);
  const folder = subfolder ? await engine.folder(subfolder) : found.folder;
  return claimPart(folder, { name, facts }, note);
}
