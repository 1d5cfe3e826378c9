import { SluiceError } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';
import { Network, type Route } from '../net/network.ts';
import type { ClientCertificate } from '../net/tls/client-certificate.ts';

/** A download's own proxies. One for a scheme comes before `all`. */
export type Proxies = Partial<Record<'all' | 'http' | 'https', string>>;

/** The shared network, with its sockets and certificates, but other proxies. */
export class ProxiedNetwork extends Network {
  readonly #shared: Network;
  readonly #proxies: Record<string, string | undefined>;

  constructor(shared: Network, proxies: Proxies) {
    super();
    this.#shared = shared;
    this.#proxies = proxies;
  }

  override get credentials(): Network['credentials'] {
    return this.#shared.credentials;
  }

  override get trust(): Network['trust'] {
    return this.#shared.trust;
  }

  override routeTo(url: URL, certificate?: ClientCertificate): Promise<Route> {
    return this.#shared.routeTo(url, certificate, this.#proxies[url.protocol.slice(0, -1)] ?? this.#proxies.all);
  }
}

/** Providers share their requests between downloads, so some would go around the proxy. */
export const ownProxyRefusal = (): SluiceError =>
  new SluiceError(
    'unsupported',
    msg`A cloud link cannot have its own proxy. Set the proxy in Sluice's settings instead.`,
  );
