import type { OnReadOpts, Socket } from 'node:net';
import { SluiceError } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';
import { connectRacing } from './happy-eyeballs.ts';
import type { Network } from './network.ts';
import { explainNetworkError, withCause } from './network-errors.ts';

/** A URL's host as sockets want it, without the brackets of an IPv6 address. */
export const socketHost = ({ hostname }: URL): string => hostname.replace(/^\[|\]$/g, '');

/** The SOCKS proxy that applies to a link, if any. Throws if another kind applies, rather than going around it. */
export async function socksProxyFor(network: Network, url: URL): Promise<URL | undefined> {
  const { proxy } = await network.routeTo(url);
  if (!proxy || proxy.protocol.startsWith('socks')) return proxy;
  throw new SluiceError(
    'proxy',
    msg`${url.protocol}// links need a SOCKS proxy, but ${proxy.host} is an HTTP proxy. Use a socks5:// proxy, or none.`,
  );
}

export interface ConnectTarget {
  port: number;
  /** Ends the attempt, with its reason. It has no effect on a socket that has been handed over. */
  signal: AbortSignal;
  /** In place of the link's host, to reach the same machine as an earlier connection. */
  address?: string;
  /** For a direct connection. A socket through a proxy emits `data` as usual. */
  onread?: OnReadOpts;
}

/**
 * A TCP connection to a link's host, direct or through the SOCKS proxy that applies to the link.
 * The caller must listen for the socket's errors at once.
 */
export async function connectTo(network: Network, url: URL, target: ConnectTarget): Promise<Socket> {
  const { port, signal, address = socketHost(url) } = target;
  const proxy = await socksProxyFor(network, url);
  try {
    const socket = proxy
      ? await (await import('./socks.ts')).connectThroughSocks(proxy, address, port, signal)
      : await connectRacing(address, port, signal, target.onread);
    return socket.setNoDelay(true);
  } catch (error) {
    signal.throwIfAborted();
    throw withCause(explainNetworkError(error as Error, url, proxy, false), error as Error);
  }
}
