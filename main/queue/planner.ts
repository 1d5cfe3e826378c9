import { fileKind, KIND_NAMES } from '../../common/file-kind.ts';
import type { Job } from '../engine/index.ts';
import { parseChecksum } from '../files/checksum.ts';
import { safeName } from '../files/names/file-name.ts';
import { CookieFile } from '../net/credentials/cookie-file.ts';
import { mayCarryCredentials } from '../net/credentials/scope.ts';
import { headersAllowedAt } from '../net/http/request-headers.ts';
import type { Network } from '../net/network.ts';
import { serverKey } from '../net/server-key.ts';
import { plainSource, type Source } from '../net/source.ts';
import type { ProviderCall, RemoteFolder } from '../providers/provider.ts';
import type { Providers } from '../providers/registry.ts';
import { keptWithin } from '../providers/web-folder/bounds.ts';
import type { Vault } from '../storage/vault.ts';
import { requireAllowedFolder } from './allowed-folders.ts';
import { detectFolder } from './detect-folder.ts';
import { storedAccess } from './intake.ts';
import { ownProxyRefusal, ProxiedNetwork } from './own-proxy.ts';
import { PlanAgain } from './plan-again.ts';
import { type Access, accessOf, type DownloadRecord } from './record.ts';
import type { SavedFiles } from './saved-files.ts';
import { planUpdate, type UpdatePlan } from './update-plan.ts';
import { planVideo, type VideoPlan } from './video/video-plan.ts';

export interface FolderPlan extends RemoteFolder {
  /** What to store for an entry's link, so that it gets the folder's login and proxies. */
  accessTo(link: string): Promise<Pick<DownloadRecord, 'url' | 'access'>>;
}

/** What a record turns out to stand for when its turn comes. */
export type Plan = (Job & VideoPlan & UpdatePlan) | FolderPlan;
export type Planner = (record: DownloadRecord, call: ProviderCall) => Promise<Plan>;

/** The user's headers, such as a browser's cookies, go along as far as their origin allows. */
function withHeaders(source: Source, link: URL, headers: Access['headers']): Source {
  if (!headers) return source;
  return {
    ...source,
    async address(signal) {
      const { url, headers: own } = await source.address(signal);
      return { url, headers: { ...headersAllowedAt(link, new URL(url), headers), ...own } };
    },
  };
}

export function withLoginOf(folder: URL, entry: string): string {
  const { username, password } = folder;
  const url = username || password ? new URL(entry) : undefined;
  return url && mayCarryCredentials(folder, url) ? Object.assign(url, { username, password }).href : entry;
}

export function planner(vault: Vault, providers: Providers, network: Network, savedFiles: SavedFiles): Planner {
  const redirects = new WeakMap<DownloadRecord, { from: string; to: URL }>();
  return async (record, call) => {
    const { url, mirrors = [], headers, cookies, proxies } = await accessOf(record, vault);
    const link = new URL(url);
    const redirect = redirects.get(record);
    const target = redirect?.from === url ? redirect.to : record.pinnedLink ? new URL(record.pinnedLink) : link;
    const ownNetwork = proxies && new ProxiedNetwork(network, proxies);
    const bounds = record.listed?.bounds;
    const shared =
      record.isCaptured || bounds ? undefined : await providers.for(target, record.recursive !== undefined);
    const provider = ownNetwork ? shared?.over?.(ownNetwork) : shared;
    if (shared && !provider) throw ownProxyRefusal();
    const isForClient = record.allowedFolders !== undefined;
    const given = { link, headers };
    const remote = provider && (record.remote ?? (await provider.expand(target, { ...call, isForClient, given })));
    if (remote?.kind === 'folder') {
      if (remote.isPinned) record.pinnedLink = remote.link;
      const accessTo: FolderPlan['accessTo'] = (entry) => {
        const own = headers && mayCarryCredentials(link, new URL(entry)) ? headers : undefined;
        return storedAccess({ url: withLoginOf(link, entry), headers: own, proxies }, vault);
      };
      return { ...remote, accessTo };
    }
    record.remote = remote;
    const checksum = record.checksum ?? remote?.checksum;
    const checkRedirect = (to: URL): void => {
      if (record.isCaptured || bounds || (proxies && serverKey(to) !== serverKey(link)) || !providers.for(to)) return;
      redirects.set(record, { from: url, to });
      throw new PlanAgain();
    };
    const source: Source =
      provider && remote
        ? withHeaders(provider.source(remote, given), link, headers)
        : { ...plainSource(url, headers), checkRedirect, isForClient };
    const withCookies = cookies ? { ...source, cookies: CookieFile.fromBrowser(cookies) } : source;
    const found = provider ? withCookies : await detectFolder(record, withCookies, ownNetwork ?? network, call);
    if ('kind' in found) {
      const accessTo: FolderPlan['accessTo'] = (entry) =>
        storedAccess({ url: withLoginOf(link, entry), headers, cookies, proxies }, vault);
      return { ...found, accessTo };
    }
    const update = await planUpdate(
      record,
      {
        source: bounds ? keptWithin(found, new URL(bounds)) : found,
        hasChecksum: checksum !== undefined,
        network: ownNetwork ?? network,
      },
      savedFiles,
      call,
    );
    return {
      // Partial data belongs to the record, so that it outlives a change of link.
      key: record.id,
      mirrors: mirrors.map((mirror) => ({
        ...plainSource(mirror, headersAllowedAt(link, new URL(mirror), headers)),
        isForClient,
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
      ...planVideo(record, update.source, { url, headers }, ownNetwork ?? network),
    };
  };
}
