import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { createServer as createTlsServer } from 'node:tls';
import { request } from '../../main/net/http/request.ts';
import type { Network } from '../../main/net/network.ts';
import type { Certificate } from './certificates.ts';
import type { Rig } from './rig.ts';

/** Answers every request with exactly `reply`, one character a byte. */
export async function serveRaw(
  rig: Rig,
  reply: string,
  { tls, staysOpen }: { tls?: Certificate; staysOpen?: boolean } = {},
) {
  const requests: string[] = [];
  const sockets: Socket[] = [];
  function answer(socket: Socket) {
    sockets.push(socket);
    rig.defer(() => socket.destroy());
    socket.on('error', () => {});
    socket.on('data', (bytes) => {
      requests.push(bytes.toString('latin1'));
      socket.write(reply, 'latin1');
      if (!staysOpen) socket.end();
    });
  }
  const server = tls ? createTlsServer({ key: tls.key, cert: tls.cert }, answer) : createServer(answer);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  rig.defer(() => server.close());
  const origin = `${tls ? 'https' : 'http'}://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { origin, requests, sockets };
}

export async function fetchText(network: Network, link: string) {
  const { status, headers, body } = await request(network, new URL(link), {
    headers: {},
    signal: new AbortController().signal,
  });
  return { status, headers, text: (await body.read(Infinity)).toString('latin1') };
}
