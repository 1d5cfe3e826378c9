import type { Socket } from 'node:net';
import { SluiceError } from '../../common/errors.ts';
import { unescapeBuffer } from '../files/names/percent.ts';
import { addressesOf, connectRacing } from './happy-eyeballs.ts';
import type { Network } from './network.ts';
import { explainNetworkError, withCause } from './network-errors.ts';
import { SOCKS_PORT } from './proxy.ts';

/** The caller's signal sets the real limit. */
const SOCKS_TIMEOUT_MS = 10 * 60_000;

/** A URL's host as sockets want it, without the brackets of an IPv6 address. */
export const socketHost = ({ hostname }: URL): string => hostname.replace(/^\[|\]$/g, '');

/** The SOCKS proxy that applies to a link, if any. Throws if another kind applies, rather than going around it. */
export async function socksProxyFor(network: Network, url: URL): Promise<URL | undefined> {
  const { proxy } = await network.routeTo(url);
  if (!proxy || proxy.protocol.startsWith('socks')) return proxy;
  throw new SluiceError(
    'proxy',
    `${url.protocol}// links need a SOCKS proxy, but ${proxy.host} is an HTTP proxy. Use a socks5:// proxy, or none.`,
  );
}

async function throughSocks(proxy: URL, host: string, port: number, signal: AbortSignal): Promise<Socket> {
  const { SocksClient } = await import('socks');
  // With these two schemes, names are looked up here and not by the proxy.
  if (proxy.protocol === 'socks4:' || proxy.protocol === 'socks5:') {
    const addresses = await addressesOf(host);
    host = (addresses.find(({ family }) => family === 4) ?? addresses[0])?.address ?? host;
  }
  const at = { host: socketHost(proxy), port: Number(proxy.port) || SOCKS_PORT };
  const socket = await connectRacing(at.host, at.port, signal);
  const abort = (): void => void socket.destroy();
  signal.addEventListener('abort', abort);
  try {
    await SocksClient.createConnection({
      command: 'connect',
      destination: { host, port },
      existing_socket: socket,
      timeout: SOCKS_TIMEOUT_MS,
      proxy: {
        ...at,
        type: proxy.protocol.startsWith('socks4') ? 4 : 5,
        userId: unescapeBuffer(proxy.username).toString(),
        password: unescapeBuffer(proxy.password).toString(),
      },
    });
    return socket;
  } catch (error) {
    socket.destroy();
    // The library's error holds its options, and so the proxy's password.
    throw new Error((error as Error).message.replace('ConnectionRefused', 'ECONNREFUSED'));
  } finally {
    signal.removeEventListener('abort', abort);
  }
}

export interface ConnectTarget {
  port: number;
  /** Ends the attempt, with its reason. It has no effect on a socket that has been handed over. */
  signal: AbortSignal;
  /** In place of the link's host, to reach the same machine as an earlier connection. */
  address?: string;
}

/**
 * A TCP connection to a link's host, direct or through the SOCKS proxy that applies to the link.
 * The caller must listen for the socket's errors at once.
 */
export async function connectTo(network: Network, url: URL, target: ConnectTarget): Promise<Socket> {
  const { port, signal, address = socketHost(url) } = target;
  const proxy = await socksProxyFor(network, url);
  try {
    const socket = await (proxy ? throughSocks(proxy, address, port, signal) : connectRacing(address, port, signal));
    return socket.setNoDelay(true);
  } catch (error) {
    signal.throwIfAborted();
    throw withCause(explainNetworkError(error as Error, url, proxy, false), error as Error);
  }
}
