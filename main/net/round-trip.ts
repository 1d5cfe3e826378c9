import { once } from 'node:events';
import { connect } from 'node:net';
import { socketHost } from './connect.ts';
import { workingAddress } from './happy-eyeballs.ts';
import type { Network } from './network.ts';

/** A lost handshake is sent again after a second, so a longer wait would tell nothing more. */
const RESENT_AFTER_MS = 1000;
const LOOPBACK = /^(127\.|::1$)/;

/**
 * Times a TCP handshake with a web server, which no work of the server's can slow down.
 * Undefined through a proxy or a local tunnel, and when the handshake fails.
 */
export async function measureRoundTrip(network: Network, url: URL): Promise<number | undefined> {
  const port = Number(url.port) || (url.protocol === 'https:' ? 443 : 80);
  const address = workingAddress(socketHost(url), port);
  const route = await network.routeTo(url).catch(() => undefined);
  if (!address || LOOPBACK.test(address) || !route || route.proxy) return undefined;
  const startedAt = performance.now();
  const socket = connect(port, address);
  try {
    await once(socket, 'connect', { signal: AbortSignal.timeout(RESENT_AFTER_MS) });
    return performance.now() - startedAt;
  } catch (error) {
    // A queue that is longer than the wait, or so full that it drops packets.
    return (error as Error).name === 'AbortError' ? RESENT_AFTER_MS : undefined;
  } finally {
    socket.on('error', () => {}).destroy();
  }
}
