import { join } from 'node:path';
import { fingerprint } from '../../files/fingerprint.ts';

export const SIDECAR_SUFFIX = '.part.sluice';

export interface PartPaths {
  final: string;
  part: string;
  sidecar: string;
  decoded: string;
  /** Holds the bytes until there is a sidecar. Browsers also write `NAME.part`, but this name can only be Sluice's. */
  draft: string;
}

export function partPaths(dir: string, name: string): PartPaths {
  const final = join(dir, name);
  return {
    final,
    part: `${final}.part`,
    sidecar: final + SIDECAR_SUFFIX,
    decoded: `${final}.part.decoded`,
    draft: join(dir, `sluice-${fingerprint(name).slice(0, 16)}.tmp`),
  };
}
