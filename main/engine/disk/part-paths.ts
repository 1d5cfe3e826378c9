import { join } from 'node:path';
import { rm } from './file-system.ts';

export const SIDECAR_SUFFIX = '.part.sluice';

export interface PartPaths {
  final: string;
  part: string;
  sidecar: string;
  decoded: string;
}

export function partPaths(dir: string, name: string): PartPaths {
  const final = join(dir, name);
  return { final, part: `${final}.part`, sidecar: final + SIDECAR_SUFFIX, decoded: `${final}.part.decoded` };
}

/** The sidecar goes last: while it exists, a later run knows whose the other files are. */
export async function removePartFiles({ part, decoded, sidecar }: PartPaths): Promise<void> {
  for (const path of [part, decoded, `${sidecar}~`, sidecar]) await rm(path, { force: true });
}
