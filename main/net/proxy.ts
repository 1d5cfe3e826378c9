import type { Agent } from 'node:http';
import type { SecureContext } from 'node:tls';
import type { HttpProxyAgent as HttpProxyAgentType } from 'http-proxy-agent';
import { SluiceError } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';
import { reachableLookup } from './happy-eyeballs.ts';

const SCHEMES = ['http:', 'https:', 'socks:', 'socks4:', 'socks4a:', 'socks5:', 'socks5h:'];
const DEFAULT_PORTS: Record<string, number> = { 'http:': 80, 'https:': 443 };
export const SOCKS_PORT = 1080;
const PAC_SCHEMES: Record<string, string> = { PROXY: 'http', HTTPS: 'https', SOCKS: 'socks4', SOCKS5: 'socks5h' };

export function parseProxy(text: string): URL {
  const proxy = URL.parse(text.includes('://') ? text : `http://${text}`);
  if (!proxy?.hostname || !SCHEMES.includes(proxy.protocol)) {
    throw new SluiceError('invalid-input', msg`The proxy must be an http://, https:// or socks5:// address.`);
  }
  // The agents decode these, and throw on a stray percent sign.
  proxy.username = proxy.username.replace(/%(?![\da-f]{2})/gi, '%25');
  proxy.password = proxy.password.replace(/%(?![\da-f]{2})/gi, '%25');
  return proxy;
}

/** The first choice in an answer such as `PROXY host:8080; DIRECT`, or empty for a direct connection. */
export function proxyFromPac(answer: string): string {
  const [, kind = '', host] = /^\s*(\w+)\s+([^\s;]+)/.exec(answer) ?? [];
  const scheme = PAC_SCHEMES[kind.toUpperCase()];
  return scheme ? `${scheme}://${host}` : '';
}

export async function proxyAgents(proxy: URL, secureContext?: SecureContext): Promise<{ http: Agent; https: Agent }> {
  const lookup = reachableLookup(Number(proxy.port) || (DEFAULT_PORTS[proxy.protocol] ?? SOCKS_PORT));
  if (proxy.protocol.startsWith('socks')) {
    const { SocksProxyAgent } = await import('socks-proxy-agent');
    const agent = (): Agent => new SocksProxyAgent(proxy, { keepAlive: true, socketOptions: { lookup } });
    return { http: agent(), https: agent() };
  }
  const [{ HttpProxyAgent }, { HttpsProxyAgent }] = await Promise.all([
    import('http-proxy-agent'),
    import('https-proxy-agent'),
  ]);
  class VerbatimProxyAgent extends HttpProxyAgent<string> {
    /** The library passes the path through `URL`, which escapes the query and takes `//a/b` for another host. */
    override setRequestProps(...[request, options]: Parameters<HttpProxyAgentType<string>['setRequestProps']>): void {
      const { path } = request;
      request.path = '/';
      super.setRequestProps(request, options);
      request.path = request.path.slice(0, -1) + path;
    }
  }
  const options = { secureContext, lookup, rejectUnauthorized: true };
  // Not kept alive: this agent rewrites a request for the proxy only while it connects a new socket.
  return {
    http: new VerbatimProxyAgent(proxy, options),
    https: new HttpsProxyAgent(proxy, { ...options, keepAlive: true }),
  };
}
