import type { Socket } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { SocksClient } from 'socks';
import { unescapeBuffer } from '../files/names/percent.ts';
import { addressesOf, connectRacing } from './happy-eyeballs.ts';
import { SOCKS_PORT } from './proxy.ts';

/** The caller's signal sets the real limit. */
const SOCKS_TIMEOUT_MS = 10 * 60_000;

/** The library lets the socket flow on the next turn, listener or not. This makes it wait, as a new socket does. */
async function unread(socket: Socket): Promise<Socket> {
  const early: Buffer[] = [];
  const keep = (chunk: Buffer): number => early.push(chunk);
  socket.on('data', keep).on('error', () => {});
  await nextTurn();
  if (socket.destroyed || socket.readableEnded) throw new Error('ECONNRESET');
  socket.off('data', keep).pause();
  if (early.length > 0) socket.unshift(Buffer.concat(early));
  return Object.assign(socket, { readableFlowing: null });
}

export async function connectThroughSocks(
  proxy: URL,
  host: string,
  port: number,
  signal: AbortSignal,
): Promise<Socket> {
  // With these two schemes, names are looked up here and not by the proxy.
  if (proxy.protocol === 'socks4:' || proxy.protocol === 'socks5:') {
    const addresses = await addressesOf(host);
    host = (addresses.find(({ family }) => family === 4) ?? addresses[0])?.address ?? host;
  }
  const at = { host: proxy.hostname.replace(/^\[|\]$/g, ''), port: Number(proxy.port) || SOCKS_PORT };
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
    return await unread(socket);
  } catch (error) {
    socket.destroy();
    // The library's error holds its options, and so the proxy's password.
    throw new Error((error as Error).message.replace('ConnectionRefused', 'ECONNREFUSED'));
  } finally {
    signal.removeEventListener('abort', abort);
  }
}
