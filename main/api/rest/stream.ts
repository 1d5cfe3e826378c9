import type { FastifyInstance } from 'fastify';
import { streamInput } from '../../../common/api.ts';
import { parseInput } from '../../../common/run-command.ts';
import { nodeRequest, sendStreamReply, streamReply } from '../../service/streams/stream-reply.ts';
import type { ApiContext } from '../context.ts';
import { unauthorized } from '../guards/token.ts';
import { UNSATISFIABLE } from '../send-file.ts';
import { stillHasAccess } from './login.ts';

export function streamRoutes(app: FastifyInstance, context: ApiContext): void {
  const { streams, folders, pathOf } = context;
  app.route<{ Params: { id: string } }>({
    // Fastify's own HEAD would run the GET, and wait for bytes that it does not send.
    method: ['GET', 'HEAD'],
    url: '/downloads/:id/stream',
    async handler(request, reply) {
      const { id } = request.params;
      const { player } = parseInput(streamInput, request.query);
      await folders.require(await pathOf(id), 'file');
      const read: typeof streams.read = (input) =>
        stillHasAccess(request, context) ? streams.read(input) : Promise.reject(unauthorized());
      const answer = await streamReply({ ...streams, read }, { ...nodeRequest(reply.raw), id, player });
      if (answer.status === 416) {
        return reply.status(416).headers(answer.headers).send({ ok: false, error: UNSATISFIABLE });
      }
      reply.hijack();
      await sendStreamReply(reply.raw, answer);
    },
  });
}
