import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import type { Rig } from './rig.ts';

/** A SOCKS5 proxy to loopback ports. It paces, cuts and counts the connections of any protocol, encrypted or not. */
export interface SocksRelay {
  args: string[];
  /** Bytes a second from the server, on each connection. */
  rate: number;
  /** Each connection is reset once the server has sent this much. */
  cutAfter: number;
  cuts: number;
  /** Bytes from the server, for each connection so far. */
  connections: { port: number; bytes: number }[];
}

export async function startSocksRelay(rig: Rig, { rate = Infinity, cutAfter = Infinity } = {}): Promise<SocksRelay> {
  const relay: SocksRelay = { args: [], rate, cutAfter, cuts: 0, connections: [] };
  async function forward(client: Socket) {
    await once(client, 'data');
    client.write(Buffer.from([5, 0]));
    const [request] = await once(client, 'data');
    const connection = { port: request.readUInt16BE(request.length - 2), bytes: 0 };
    relay.connections.push(connection);
    const server = connect(connection.port, '127.0.0.1').setNoDelay(true);
    client.once('close', () => server.destroy());
    await once(server, 'connect');
    client.write(Buffer.from([5, 0, 0, 1, 0, 0, 0, 0, 0, 0]));
    client.pipe(server.on('error', () => {}));
    for await (const chunk of server) {
      connection.bytes += chunk.length;
      if (connection.bytes > relay.cutAfter) {
        relay.cuts++;
        return void client.resetAndDestroy();
      }
      await new Promise((resolve) => client.write(chunk, resolve));
      if (relay.rate < Infinity)
        await new Promise((resolve) => setTimeout(resolve, (chunk.length / relay.rate) * 1000));
    }
    client.end();
  }
  const front = createServer({ noDelay: true }, (client) => {
    forward(client.on('error', () => {})).catch(() => client.destroy());
  });
  await once(front.listen(0, '127.0.0.1'), 'listening');
  rig.defer(() => front.close());
  relay.args = ['--proxy', `socks5://127.0.0.1:${(front.address() as AddressInfo).port}`];
  return relay;
}
