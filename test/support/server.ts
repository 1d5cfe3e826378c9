import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import type { Request, Responder } from './reply.ts';
import { sendReply } from './send-reply.ts';

export interface ServerOptions {
  tls?: { key: Buffer; cert: Buffer };
}

export interface TestServer {
  port: number;
  url(path?: string): string;
  /** Assign another to change the server's behaviour from the next request on. */
  respond: Responder;
  requests: Request[];
  connections: number;
  /** Body bytes. */
  bytesSent: number;
  /** Replies being sent now, and the most there have been at once. */
  open: number;
  peakOpen: number;
  dropConnections(): void;
  close(): Promise<void>;
  /** Listens on the same port again after `close`. */
  reopen(): Promise<void>;
}

function parseRange(header = ''): Request['range'] {
  const [, first, last] = /^bytes=(\d+)-(\d*)$/.exec(header) ?? [];
  return first ? { start: Number(first), end: last ? Number(last) + 1 : Infinity } : null;
}

/** A loopback server that sends whatever `respond` describes, and counts what it sent. */
export async function startServer(respond: Responder, { tls }: ServerOptions = {}): Promise<TestServer> {
  async function handle(incoming: IncomingMessage, response: ServerResponse) {
    const { method = 'GET', url = '/', headers } = incoming;
    const body = method === 'POST' ? await text(incoming) : undefined;
    const request: Request = {
      index: server.requests.length,
      method,
      path: url,
      headers,
      body,
      range: parseRange(headers.range),
      othersOpen: server.open,
      at: Date.now(),
      bytesSent: 0,
    };
    server.requests.push(request);
    server.peakOpen = Math.max(server.peakOpen, ++server.open);
    response.once('close', () => server.open--);
    const reply = server.respond(request);
    request.status = reply.status;
    request.offset = reply.body?.start;
    void sendReply(response, reply, (bytes) => {
      request.bytesSent += bytes;
      server.bytesSent += bytes;
    });
  }

  const listener = tls ? createTlsServer(tls, handle) : createServer(handle);
  const server: TestServer = {
    port: 0,
    url: (path = '/file.bin') => `${tls ? 'https' : 'http'}://127.0.0.1:${server.port}${path}`,
    respond,
    requests: [],
    connections: 0,
    bytesSent: 0,
    open: 0,
    peakOpen: 0,
    dropConnections: () => listener.closeAllConnections(),
    async close() {
      listener.close();
      listener.closeAllConnections();
    },
    async reopen() {
      await once(listener.listen(server.port, '127.0.0.1'), 'listening');
      server.port = (listener.address() as AddressInfo).port;
    },
  };
  listener.on('connection', () => server.connections++);
  await server.reopen();
  return server;
}
