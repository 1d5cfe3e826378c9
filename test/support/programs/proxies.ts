import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { createServer as createTlsServer } from 'node:tls';
import type { Certificate } from '../certificates.ts';
import type { Rig } from '../rig.ts';
import { startDaemon } from './daemon.ts';

export interface TestProxy {
  url(password?: string): string;
  /** Connections made to it so far. */
  connections: number;
}

const USER = 'pat';

/** Stands before a real proxy to count its connections and, given a certificate, to make it an HTTPS proxy. */
async function relay(rig: Rig, scheme: string, port: number, password: string, tls?: Certificate): Promise<TestProxy> {
  function forward(client: Socket) {
    proxy.connections++;
    const upstream = connect(port, '127.0.0.1');
    client.on('error', () => {}).once('close', () => upstream.destroy());
    upstream.on('error', () => client.end());
    client.pipe(upstream).pipe(client);
  }
  const front = tls ? createTlsServer({ key: tls.key, cert: tls.cert }, forward) : createServer(forward);
  await once(front.listen(0, '127.0.0.1'), 'listening');
  rig.defer(() => front.close());
  const address = `127.0.0.1:${(front.address() as AddressInfo).port}`;
  const proxy = {
    connections: 0,
    url: (given = password) => `${scheme}://${USER}:${encodeURIComponent(given)}@${address}`,
  };
  return proxy;
}

export async function startTinyproxy(rig: Rig, tls?: Certificate): Promise<TestProxy> {
  const password = 'hush-proxy';
  const port = await startDaemon(rig, 'tinyproxy', (port) => {
    const config = join(rig.root, `tinyproxy-${port}.conf`);
    writeFileSync(config, `Listen 127.0.0.1\nPort ${port}\nLogLevel Critical\nBasicAuth ${USER} ${password}\n`);
    return ['-d', '-c', config];
  });
  return relay(rig, tls ? 'https' : 'http', port, password, tls);
}

export async function startMicrosocks(rig: Rig): Promise<TestProxy> {
  const password = 'hush@so:cks';
  const argsFor = (port: number) => ['-i', '127.0.0.1', '-p', String(port), '-u', USER, '-P', password];
  return relay(rig, 'socks5', await startDaemon(rig, 'microsocks', argsFor), password);
}
