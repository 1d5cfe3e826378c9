import { fileKind, KIND_NAMES } from '../../common/file-kind.ts';
import type { Job } from '../engine/index.ts';
import { parseChecksum } from '../files/checksum.ts';
import { safeName } from '../files/names/file-name.ts';
import { headersAllowedAt } from '../net/http/request-headers.ts';
import type { Network } from '../net/network.ts';
import { plainSource } from '../net/source.ts';
import type { ProviderCall } from '../providers/provider.ts';
import type { Providers } from '../providers/registry.ts';
import { keptWithin } from '../providers/web-folder/bounds.ts';
import type { Vault } from '../storage/vault.ts';
import { requireAllowedFolder } from './allowed-folders.ts';
import { type FolderPlan, planFolder } from './folder-plan.ts';
import { LinkResolver } from './link-resolver.ts';
import { ProxiedNetwork } from './own-proxy.ts';
import { accessOf, type DownloadRecord } from './record.ts';
import type { SavedFiles } from './saved-files.ts';
import { planUpdate, type UpdatePlan } from './update-plan.ts';
import { planVideo, type VideoPlan } from './video/video-plan.ts';

/** What a record turns out to stand for when its turn comes. */
export type Plan = (Job & VideoPlan & UpdatePlan) | FolderPlan;
export type Planner = (record: DownloadRecord, call: ProviderCall) => Promise<Plan>;

export function planner(vault: Vault, providers: Providers, shared: Network, savedFiles: SavedFiles): Planner {
  const resolver = new LinkResolver(providers);
  return async (record, call) => {
    const access = await accessOf(record, vault);
    const { url, mirrors = [], headers, cookies, proxies } = access;
    const ownNetwork = proxies && new ProxiedNetwork(shared, proxies);
    const network = ownNetwork ?? shared;
    const found = await resolver.resolve(record, access, network, call);
    // Only a web folder was listed with the browser's cookies, so only its files store them.
    if ('kind' in found) return planFolder(found, { ...access, cookies: found.bounds ? cookies : undefined }, vault);

    const { remote } = record;
    const checksum = record.checksum ?? remote?.checksum;
    const bounds = record.listed?.bounds;
    const source = bounds ? keptWithin(found, new URL(bounds)) : found;
    const update = await planUpdate(record, { source, hasChecksum: checksum !== undefined, network }, savedFiles, call);
    return {
      // Partial data belongs to the record, so that it outlives a change of link.
      key: record.id,
      mirrors: mirrors.map((mirror) => ({
        ...plainSource(mirror, headersAllowedAt(new URL(url), new URL(mirror), headers)),
        isForClient: record.allowedFolders !== undefined,
      })),
      network: ownNetwork,
      dir: record.dir,
      checkFolder: (dir) => requireAllowedFolder(record, dir),
      name: record.chosenName ?? (safeName(remote?.name ?? '') || undefined),
      subfolderFor: record.sortsByType ? (name) => KIND_NAMES[fileKind(name)] : undefined,
      checksum: checksum === undefined ? undefined : parseChecksum(checksum),
      size: remote?.size,
      modified: remote?.modified,
      reusesIdenticalFile: record.groupId !== undefined,
      retriesName: record.isCaptured,
      earlier: record.hasPart ? { name: record.name, publishing: record.publishing } : undefined,
      existing: update.existing,
      onFinished: update.onFinished,
      ...planVideo(record, update.source, access, network),
    };
  };
}
