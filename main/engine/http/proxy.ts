import type { Agent } from 'node:http';
import { SluiceError } from '../../../common/errors.ts';

const SCHEMES = ['http:', 'https:', 'socks:', 'socks4:', 'socks4a:', 'socks5:', 'socks5h:'];
const PAC_SCHEMES: Record<string, string> = { PROXY: 'http', HTTPS: 'https', SOCKS: 'socks4', SOCKS5: 'socks5h' };

export function parseProxy(text: string): URL {
  const proxy = URL.parse(text.includes('://') ? text : `http://${text}`);
  if (!proxy?.hostname || !SCHEMES.includes(proxy.protocol)) {
    throw new SluiceError('invalid-input', 'The proxy must be an http://, https:// or socks5:// address.');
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

export async function proxyAgents(proxy: URL, ca: string[] | undefined): Promise<{ http: Agent; https: Agent }> {
  if (proxy.protocol.startsWith('socks')) {
    const { SocksProxyAgent } = await import('socks-proxy-agent');
    const agent = (): Agent => new SocksProxyAgent(proxy, { keepAlive: true });
    return { http: agent(), https: agent() };
  }
  const [{ HttpProxyAgent }, { HttpsProxyAgent }] = await Promise.all([
    import('http-proxy-agent'),
    import('https-proxy-agent'),
  ]);
  // Not kept alive: this agent rewrites a request for the proxy only while it connects a new socket.
  return { http: new HttpProxyAgent(proxy, { ca }), https: new HttpsProxyAgent(proxy, { keepAlive: true, ca }) };
}
