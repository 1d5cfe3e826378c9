import { Agent as HttpAgent } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import { createSecureContext, type SecureContext } from 'node:tls';
import type { Agents } from 'got';
import { getProxyForUrl } from 'proxy-from-env';
import { Credentials } from './credentials/credentials.ts';
import { withHappyEyeballs } from './happy-eyeballs.ts';
import { EarlySockets } from './http/early-sockets.ts';
import { Http2Pool } from './http/http2-pool.ts';
import { parseProxy, proxyAgents, proxyFromPac } from './proxy.ts';
import { caCertificatesWith } from './tls/ca-certificates.ts';
import type { ClientCertificate } from './tls/client-certificate.ts';
import { TrustStore } from './tls/trust-store.ts';

/** Idle sockets count against a server's connection limit, and go stale. */
const IDLE_SOCKET_MS = 4000;

export interface NetworkOptions {
  /** A proxy's URL, or empty for none. Left out, the environment and then `systemProxy` decide. */
  proxy?: string;
  systemProxy?: (url: string) => Promise<string>;
  caFile?: string;
}

export interface Route {
  agent: Agents;
  proxy?: URL;
  secureContext?: SecureContext;
  checkChain?: (chain: Buffer[]) => boolean;
  /** By protocol. Direct routes only. */
  early?: Record<string, EarlySockets>;
  /** Direct routes only. */
  http2?: Http2Pool;
}

/** Chooses how a URL is reached, and keeps sockets alive between ranges and files. */
export class Network {
  readonly #credentials = new Credentials();
  #options: NetworkOptions = {};
  #trust = new TrustStore();
  /** By the certificates that they trust, the one that they show, and the proxy. No socket is shared between them. */
  readonly #routes = new WeakMap<object, WeakMap<object, Map<string, Promise<Route>>>>();

  constructor(options: NetworkOptions = {}) {
    this.configure(options);
  }

  /** Applies to new requests. Throws, changing nothing, if the proxy or the certificate file is unusable. */
  configure(options: NetworkOptions): void {
    if (options.proxy) parseProxy(options.proxy);
    this.#trust = new TrustStore(options.caFile ? caCertificatesWith(options.caFile) : undefined);
    this.#options = options;
  }

  get credentials(): Credentials {
    return this.#credentials;
  }

  get trust(): TrustStore {
    return this.#trust;
  }

  async routeTo(url: URL, certificate?: ClientCertificate, chosenProxy = this.#options.proxy): Promise<Route> {
    const proxy = chosenProxy ?? (getProxyForUrl(url.href) || (await this.#systemProxyFor(url)));
    const ca = this.#trust.certificatesFor(url.host);
    const byCertificate = this.#routes.get(ca ?? this.#trust) ?? new WeakMap<object, Map<string, Promise<Route>>>();
    const byProxy = byCertificate.get(certificate ?? this) ?? new Map<string, Promise<Route>>();
    const route = byProxy.get(proxy) ?? this.#createRoute(proxy, ca, certificate);
    this.#routes.set(ca ?? this.#trust, byCertificate.set(certificate ?? this, byProxy.set(proxy, route)));
    const checkChain = this.#trust.chainCheckFor(url.host);
    // Early sockets and HTTP/2 sessions would skip that check.
    return checkChain ? { ...(await route), checkChain, early: undefined, http2: undefined } : route;
  }

  /** Starts the handshakes for a request that will follow. What goes wrong is left for that request to report. */
  async connectEarly(url: URL, { mayMultiplex = false } = {}): Promise<void> {
    const route = await this.routeTo(url, await this.credentials.certificateFor(url, url)).catch(() => undefined);
    if (mayMultiplex) void route?.http2?.open(url);
    else route?.early?.[url.protocol]?.open(url);
    // A socket connects on the next tick, which a caller that goes on computing would put off.
    await new Promise(process.nextTick);
  }

  async #systemProxyFor(url: URL): Promise<string> {
    const { systemProxy } = this.#options;
    return systemProxy ? proxyFromPac(await systemProxy(url.href)) : '';
  }

  async #createRoute(proxyUrl: string, ca: string[] | undefined, certificate?: ClientCertificate): Promise<Route> {
    // One shared context, because parsing every authority again costs tens of milliseconds a connection.
    const anonymous = ca && createSecureContext({ ca });
    const secureContext = certificate ? createSecureContext({ ca, ...certificate }) : anonymous;
    if (proxyUrl) {
      const proxy = parseProxy(proxyUrl);
      return { agent: (await proxyAgents(proxy, anonymous)) as Agents, proxy, secureContext };
    }
    const pool = { keepAlive: true, timeout: IDLE_SOCKET_MS };
    const securePool = { ...pool, rejectUnauthorized: true, secureContext };
    const agent = {
      http: withHappyEyeballs(new HttpAgent(pool)),
      https: withHappyEyeballs(new HttpsAgent(securePool)),
    };
    const early = { 'http:': new EarlySockets(agent.http, pool), 'https:': new EarlySockets(agent.https, securePool) };
    return { agent, early, secureContext, http2: new Http2Pool(secureContext, IDLE_SOCKET_MS) };
  }
}
