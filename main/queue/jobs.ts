import { fileKind, KIND_NAMES } from '../../common/file-kind.ts';
import { Folder } from '../engine/disk/folder.ts';
import { discardPartial } from '../engine/disk/recover.ts';
import { fingerprint } from '../engine/disk/sidecar.ts';
import { headersAllowedAt } from '../engine/http/request-headers.ts';
import type { Job } from '../engine/job.ts';
import { plainSource } from '../engine/source.ts';
import { parseChecksum } from '../engine/verify/checksum.ts';
import type { Vault } from '../storage/vault.ts';
import type { Access, DownloadRecord } from './record.ts';

export const accessOf = async ({ access, url, mirrors }: DownloadRecord, vault: Vault): Promise<Access> =>
  access ? vault.open(access) : { url, mirrors };

/** Partial data belongs to the record, so that it outlives a change of link. */
export async function jobOf(record: DownloadRecord, vault: Vault): Promise<Job> {
  const { url, mirrors = [], headers } = await accessOf(record, vault);
  return {
    key: record.id,
    source: plainSource(url, headers),
    mirrors: mirrors.map((mirror) => plainSource(mirror, headersAllowedAt(new URL(url), new URL(mirror), headers))),
    dir: record.dir,
    name: record.chosenName,
    subfolderFor: record.sortsByType ? (name) => KIND_NAMES[fileKind(name)] : undefined,
    checksum: record.checksum === undefined ? undefined : parseChecksum(record.checksum),
    earlier: record.hasPart ? { name: record.name, publishing: record.publishing } : undefined,
  };
}

export async function discardDataOf({ dir, name, id }: DownloadRecord): Promise<void> {
  await discardPartial(await Folder.open(dir, false), name, fingerprint(id));
}
