import websocket from '@fastify/websocket';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { MAX_RPC_BODY_BYTES } from '../../../common/limits.ts';
import type { ApiContext } from '../context.ts';
import { readGetRequest } from './get-request.ts';
import { aria2Methods } from './methods.ts';
import { notifyOfChanges } from './notifications.ts';
import { Rpc } from './rpc.ts';
import { RpcSockets } from './sockets.ts';

const PATH = '/jsonrpc';
/** AriaNg runs on its own site. That is safe here, since only the secret in each call opens anything, never a cookie. */
const CORS = {
  'access-control-allow-origin': '*',
  'access-control-allow-methods': 'GET, POST, OPTIONS',
  'access-control-allow-headers': 'content-type',
  'access-control-allow-private-network': 'true',
};

export async function aria2Routes(app: FastifyInstance, context: ApiContext): Promise<void> {
  const rpc = new Rpc(aria2Methods(context));
  const sockets = new RpcSockets(rpc, context.token);
  const stopNotifying = notifyOfChanges(context, (message) => sockets.notify(message));

  async function respond(
    { raw }: FastifyRequest,
    reply: FastifyReply,
    message: string,
    callback?: string,
  ): Promise<FastifyReply> {
    const answer = await rpc.answer(message, (secret) => context.token.require(secret, raw));
    const json = JSON.stringify(answer);
    reply.headers(CORS).status('error' in answer ? 400 : 200);
    return callback
      ? reply.type('text/javascript').send(`${callback}(${json})`)
      : reply.type('application/json-rpc').send(json);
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
  app.route({
    method: 'GET',
    url: PATH,
    exposeHeadRoute: false,
    wsHandler: (socket, { raw }) => sockets.serve(socket, raw),
    async handler(request, reply) {
      const { message, callback } = readGetRequest(request.url);
      return respond(request, reply, message, callback);
    },
  });
  app.options(PATH, (_request, reply) => reply.headers(CORS).status(204).send());
  app.post(PATH, { bodyLimit: MAX_RPC_BODY_BYTES }, (request, reply) => respond(request, reply, String(request.body)));
}
