import { Agent as HttpsAgent } from 'node:https';
import { createSecureContext } from 'node:tls';
import type { Agents, HttpsOptions } from 'got';
import { getProxyForUrl } from 'proxy-from-env';
import { authoritiesWith } from './authorities.ts';
import { EarlySockets } from './early-sockets.ts';
import { plainAgent } from './plain-agent.ts';
import { parseProxy, proxyAgents, proxyFromPac } from './proxy.ts';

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
  https?: HttpsOptions;
  /** By protocol. Direct routes only. */
  early?: Record<string, EarlySockets>;
}

/** Chooses how a URL is reached, and keeps sockets alive between ranges and files. */
export class Network {
  #options: NetworkOptions = {};
  #authorities: string[] | undefined;
  #routes = new Map<string, Promise<Route>>();

  constructor(options: NetworkOptions = {}) {
    this.configure(options);
  }

  /** Applies to new requests. Throws, changing nothing, if the proxy or the certificate file is unusable. */
  configure(options: NetworkOptions): void {
    if (options.proxy) parseProxy(options.proxy);
    this.#authorities = options.caFile ? authoritiesWith(options.caFile) : undefined;
    this.#options = options;
    this.#routes = new Map();
  }

  async routeTo(url: URL): Promise<Route> {
    const proxy = this.#options.proxy ?? (getProxyForUrl(url.href) || (await this.#systemProxyFor(url)));
    const route = this.#routes.get(proxy) ?? this.#createRoute(proxy);
    this.#routes.set(proxy, route);
    return route;
  }

  /** Starts the handshakes for a request that will follow. What goes wrong is left for that request to report. */
  async connectEarly(url: URL): Promise<void> {
    const route = await this.routeTo(url).catch(() => undefined);
    route?.early?.[url.protocol]?.open(url);
    // A socket connects on the next tick, which a caller that goes on computing would put off.
    await new Promise(process.nextTick);
  }

  async #systemProxyFor(url: URL): Promise<string> {
    const { systemProxy } = this.#options;
    return systemProxy ? proxyFromPac(await systemProxy(url.href)) : '';
  }

  async #createRoute(proxyUrl: string): Promise<Route> {
    const ca = this.#authorities;
    if (proxyUrl) {
      const proxy = parseProxy(proxyUrl);
      const agent = (await proxyAgents(proxy, ca)) as Agents;
      return { agent, proxy, https: ca && { certificateAuthority: ca } };
    }
    const pool = { keepAlive: true, timeout: IDLE_SOCKET_MS };
    // One shared context, because parsing every authority again costs tens of milliseconds a connection.
    const securePool = { ...pool, rejectUnauthorized: true, ...(ca && { secureContext: createSecureContext({ ca }) }) };
    const agent = { http: await plainAgent(pool), https: new HttpsAgent(securePool) };
    const early = { 'http:': new EarlySockets(agent.http, pool), 'https:': new EarlySockets(agent.https, securePool) };
    return { agent, early };
  }
}
