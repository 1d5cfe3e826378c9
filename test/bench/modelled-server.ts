// A loopback server behind a modelled network: a round trip, handshakes, one shared link, and faults by connection.
import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';

const TICK_MS = 5;
/** Bytes leave in packets, not in a trickle. */
const LEAST_WRITE = 1460;

/** What happens to one connection. */
export interface Fate {
  /** Bytes a second. */
  rate: number;
  /** After this many bytes over its whole life. */
  cutAfter?: number;
  silentAfter?: number;
}

export interface NetworkModel {
  roundTripMs: number;
  /** Round trips before a new connection's first request: one for TCP and one for TLS 1.3. */
  handshakes: number;
  /** Bytes a second, shared evenly by the connections that can use it. */
  link: number;
  fateOf(connection: number): Fate;
  /** Further simultaneous requests get 503. */
  admits?: number;
}

interface Stream {
  response: ServerResponse;
  rest: Buffer;
  line: Fate & { sent: number; credit: number };
}

export async function startModelledServer(model: NetworkModel, bodyOf: (path: string) => Buffer) {
  const stats = { bytes: 0, requests: 0, connections: 0 };
  const lines = new WeakMap<Socket, Stream['line'] & { readyAt: number }>();
  const streams = new Set<Stream>();
  let admitted = 0;

  function send(stream: Stream, allowed: number): number {
    const { response, line, rest } = stream;
    const length = Math.floor(Math.min(allowed, line.credit, rest.length));
    if (length < Math.min(LEAST_WRITE, rest.length) || response.writableNeedDrain) return 0;
    stream.rest = rest.subarray(length);
    line.credit -= length;
    line.sent += length;
    stats.bytes += length;
    response.write(rest.subarray(0, length));
    if (stream.rest.length === 0) response.end();
    else if (line.sent >= (line.cutAfter ?? Infinity)) response.socket?.destroySoon();
    else if (line.sent < (line.silentAfter ?? Infinity)) return length;
    streams.delete(stream);
    return length;
  }

  let budget = 0;
  let last = performance.now();
  const ticker = setInterval(() => {
    const seconds = (performance.now() - last) / 1000;
    last = performance.now();
    // An idle link saves nothing up.
    budget = Math.min(budget, LEAST_WRITE * streams.size) + model.link * seconds;
    for (const { line } of streams) line.credit = Math.min(line.credit, LEAST_WRITE) + line.rate * seconds;
    const demand = ({ line, rest }: Stream) => Math.min(line.credit, rest.length);
    const modestFirst = [...streams].sort((a, b) => demand(a) - demand(b));
    for (const [index, stream] of modestFirst.entries()) budget -= send(stream, budget / (modestFirst.length - index));
  }, TICK_MS);

  const server = createServer((request, response) => {
    const line = lines.get(request.socket);
    const isRefused = admitted >= (model.admits ?? Infinity);
    stats.requests++;
    if (!isRefused) {
      admitted++;
      response.once('close', () => admitted--);
    }
    const answer = () => {
      if (response.destroyed) return;
      if (isRefused) return void response.writeHead(503, { 'content-length': 0 }).end();
      const body = bodyOf(request.url);
      const [, first, final] = /^bytes=(\d+)-(\d*)$/.exec(request.headers.range ?? '') ?? [];
      const [start, end] = [Number(first ?? 0), Math.min(body.length, final ? Number(final) + 1 : Infinity)];
      response.writeHead(first ? 206 : 200, {
        'content-length': end - start,
        'accept-ranges': 'bytes',
        etag: '"v1"',
        'last-modified': 'Tue, 05 Mar 2024 10:20:30 GMT',
        ...(first && { 'content-range': `bytes ${start}-${end - 1}/${body.length}` }),
      });
      response.flushHeaders();
      const stream = { response, line, rest: body.subarray(start, end) };
      streams.add(stream);
      response.once('close', () => streams.delete(stream));
    };
    setTimeout(answer, Math.max(0, line.readyAt - performance.now()) + model.roundTripMs);
  });
  server.on('connection', (socket) => {
    const readyAt = performance.now() + model.handshakes * model.roundTripMs;
    lines.set(socket, { ...model.fateOf(stats.connections++), sent: 0, credit: 0, readyAt });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    stats,
    close() {
      clearInterval(ticker);
      server.close();
      server.closeAllConnections();
    },
  };
}
