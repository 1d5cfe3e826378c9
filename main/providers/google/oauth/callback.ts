import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

export interface Callback {
  redirectUri: string;
  /** The query of the first request that has the right `state`. Rejects when the signal aborts. */
  received: Promise<URLSearchParams>;
}

const HEADERS = { 'content-type': 'text/plain; charset=utf-8', 'cache-control': 'no-store', connection: 'close' };

/** Listens on loopback for the browser's return. A request with another `state` is refused and changes nothing. */
export async function listenForCallback(state: string, signal: AbortSignal): Promise<Callback> {
  signal.throwIfAborted();
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const received = new Promise<URLSearchParams>((resolve, reject) => {
    if (signal.aborted) reject(signal.reason);
    signal.addEventListener('abort', () => reject(signal.reason), { once: true });
    server.on('request', (request, response) => {
      const query = new URLSearchParams(request.url?.split('?')[1]);
      if (query.get('state') !== state)
        return void response.writeHead(400, HEADERS).end('This is not the sign-in that Sluice is waiting for.');
      const outcome = query.has('code') ? 'Sluice has your answer.' : 'Sluice was not given access.';
      response.writeHead(200, HEADERS).end(`${outcome} You can close this tab and return to it.`, () => resolve(query));
    });
  }).finally(() => {
    server.close();
    server.closeAllConnections();
  });
  return { redirectUri: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, received };
}
