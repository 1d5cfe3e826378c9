import websocket, { type WebSocket } from '@fastify/websocket';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { MAX_RPC_BODY_BYTES, MiB } from '../../../common/limits.ts';
import type { ApiContext } from '../context.ts';
import { aria2Methods } from './methods.ts';
import { notifyOfChanges } from './notifications.ts';
import { Rpc } from './rpc.ts';

const PATH = '/jsonrpc';
const MOST_BACKLOG = 16 * MiB;
const UNPROVEN_SOCKET_MS = 60_000;
/** AriaNg runs on its own site. That is safe here, since only the secret in each call opens anything, never a cookie. */
const CORS = {
  'access-control-allow-origin': '*',
  'access-control-allow-methods': 'POST, OPTIONS',
  'access-control-allow-headers': 'content-type',
  'access-control-allow-private-network': 'true',
};

function sendOrDrop(socket: WebSocket, message: string): void {
  if (socket.bufferedAmount > MOST_BACKLOG) socket.terminate();
  else socket.send(message);
}

export async function aria2Routes(app: FastifyInstance, context: ApiContext): Promise<void> {
  const rpc = new Rpc(aria2Methods(context));
  /** Sockets that have sent the right secret. No other hears a notification. */
  const proven = new Set<WebSocket>();
  const stopNotifying = notifyOfChanges(context, (message) => {
    for (const socket of proven) sendOrDrop(socket, message);
  });

  function serveSocket(socket: WebSocket, { raw }: FastifyRequest): void {
    const eviction = setTimeout(() => socket.close(1008, 'Unauthorized'), UNPROVEN_SOCKET_MS);
    const authorize = (secret: string | undefined): void => {
      context.token.require(secret, raw);
      clearTimeout(eviction);
      if (socket.readyState === socket.OPEN) proven.add(socket);
    };
    // In turn, because a client may send a call that depends on the last without waiting for its reply.
    let turn = Promise.resolve();
    socket.on('message', (data) => {
      socket.pause();
      turn = turn.then(async () => {
        sendOrDrop(socket, JSON.stringify(await rpc.answer(String(data), authorize)));
        socket.resume();
      });
    });
    socket.once('close', () => {
      clearTimeout(eviction);
      proven.delete(socket);
    });
  }

  await app.register(websocket, {
    options: { maxPayload: MAX_RPC_BODY_BYTES },
    // A polite close waits for the other side, which may never answer.
    preClose(done) {
      stopNotifying();
      for (const socket of this.websocketServer.clients) socket.terminate();
      done();
    },
  });
  // Extensions label their JSON as a form, as text, or not at all.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'string' }, (_request, body, done) => done(null, body));
  app.get(PATH, { websocket: true }, serveSocket);
  app.options(PATH, (_request, reply) => reply.headers(CORS).status(204).send());
  app.post(PATH, { bodyLimit: MAX_RPC_BODY_BYTES }, async ({ body, raw }, reply) => {
    const answer = await rpc.answer(String(body), (secret) => context.token.require(secret, raw));
    return reply
      .headers(CORS)
      .status('error' in answer ? 400 : 200)
      .type('application/json-rpc')
      .send(JSON.stringify(answer));
  });
}
