import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

/**
 * A TCP relay to a loopback port that holds every byte for half a round trip in each direction, and a new connection
 * for a whole one. It shows what a protocol's own round trips cost; TCP's slow start and loss are not modelled.
 */
export async function startDelayRelay(target: number, roundTripMs: number) {
  let sent = 0;
  function forward(from: Socket, to: Socket) {
    from.on('error', () => {});
    from.on('data', (chunk) => setTimeout(() => to.write(chunk), roundTripMs / 2));
    from.on('close', () => setTimeout(() => to.destroySoon(), roundTripMs / 2));
  }
  const front = createServer({ noDelay: true }, (client) => {
    client.on('error', () => {});
    setTimeout(() => {
      if (client.destroyed) return;
      const server = connect({ port: target, host: '127.0.0.1', noDelay: true });
      server.on('data', ({ length }) => {
        sent += length;
      });
      forward(client, server);
      forward(server, client);
    }, roundTripMs);
  });
  await once(front.listen(0, '127.0.0.1'), 'listening');
  return { port: (front.address() as AddressInfo).port, sent: () => sent, close: () => void front.close() };
}
