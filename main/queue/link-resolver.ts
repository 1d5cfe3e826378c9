import { CookieFile } from '../net/credentials/cookie-file.ts';
import { headersAllowedAt } from '../net/http/request-headers.ts';
import type { Network } from '../net/network.ts';
import { serverKey } from '../net/server-key.ts';
import { plainSource, type Source } from '../net/source.ts';
import type { Provider, ProviderCall, RemoteFolder } from '../providers/provider.ts';
import type { Providers } from '../providers/registry.ts';
import { detectFolder } from './detect-folder.ts';
import { ownProxyRefusal } from './own-proxy.ts';
import { PlanAgain } from './plan-again.ts';
import type { Access, DownloadRecord } from './record.ts';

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

const withCookies = (source: Source, { cookies }: Access): Source =>
  cookies ? { ...source, cookies: CookieFile.fromBrowser(cookies) } : source;

/** A browser's download and a web folder's file are fetched from their very links. */
const mayUseProvider = ({ isCaptured, listed }: DownloadRecord): boolean => !isCaptured && !listed?.bounds;

/** Finds what a download's link leads to: a folder, or the source of a file. The record keeps what a provider said. */
export class LinkResolver {
  readonly #providers: Providers;
  /** Links that have redirected to a provider's, such as short links. */
  readonly #redirects = new WeakMap<DownloadRecord, { from: string; to: URL }>();

  constructor(providers: Providers) {
    this.#providers = providers;
  }

  /** `network` goes through the download's own proxies, if it has any. */
  async resolve(
    record: DownloadRecord,
    access: Access,
    network: Network,
    call: ProviderCall,
  ): Promise<RemoteFolder | Source> {
    const { url, headers, proxies } = access;
    const link = new URL(url);
    const redirect = this.#redirects.get(record);
    const target = redirect?.from === url ? redirect.to : record.pinnedLink ? new URL(record.pinnedLink) : link;
    const provider = await this.#providerFor(record, target, proxies && network);
    const isForClient = record.allowedFolders !== undefined;
    if (!provider) {
      record.remote = undefined;
      const checkRedirect = (to: URL): void => this.#checkRedirect(record, access, to);
      const source = { ...plainSource(url, headers), checkRedirect, isForClient };
      return detectFolder(record, withCookies(source, access), network, call);
    }
    const given = { link, headers };
    const remote = record.remote ?? (await provider.expand(target, { ...call, isForClient, given }));
    if (remote.kind === 'folder') {
      if (remote.isPinned) record.pinnedLink = remote.link;
      return remote;
    }
    record.remote = remote;
    return withCookies(withHeaders(provider.source(remote, given), link, headers), access);
  }

  async #providerFor(record: DownloadRecord, link: URL, ownNetwork?: Network): Promise<Provider | undefined> {
    const shared = mayUseProvider(record) ? await this.#providers.for(link, record.recursive !== undefined) : undefined;
    if (!shared || !ownNetwork) return shared;
    if (!shared.over) throw ownProxyRefusal();
    return shared.over(ownNetwork);
  }

  #checkRedirect(record: DownloadRecord, { url, proxies }: Access, to: URL): void {
    if (!mayUseProvider(record) || (proxies && serverKey(to) !== serverKey(new URL(url)))) return;
    if (!this.#providers.for(to)) return;
    this.#redirects.set(record, { from: url, to });
    throw new PlanAgain();
  }
}
