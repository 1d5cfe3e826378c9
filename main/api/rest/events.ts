import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { SluiceError } from '../../../common/errors.ts';
import { MiB } from '../../../common/limits.ts';
import { msg } from '../../../common/message.ts';
import type { ApiContext } from '../context.ts';
import { stillHasAccess } from './login.ts';

const MOST_CLIENTS = 256;
/** A client this far behind is dropped. It reconnects to a fresh snapshot, which is smaller than what it missed. */
const MOST_BACKLOG = 4 * MiB;
/** Keeps proxies from closing a quiet stream. */
const HEARTBEAT_MS = 20_000;

const frame = (type: string, payload: unknown): Buffer =>
  Buffer.from(`event: ${type}\ndata: ${JSON.stringify(payload)}\n\n`);

/** Server-sent events: one snapshot, then batches of changes. Each is serialised once, however many listen. */
export function eventRoutes(app: FastifyInstance, context: ApiContext): void {
  const clients = new Set<(data: Buffer) => void>();
  /** Valid until the next event, so that a crowd that reconnects shares one. */
  let snapshot: Promise<Buffer> | undefined;
  const unsubscribe = context.subscribe(({ type, payload }) => {
    snapshot = undefined;
    const data = clients.size > 0 && frame(type, payload);
    if (data) for (const send of clients) send(data);
  });
  app.addHook('onClose', async () => unsubscribe());

  async function follow(
    request: FastifyRequest<{ Querystring: { snapshot?: string } }>,
    reply: FastifyReply,
  ): Promise<void> {
    if (clients.size >= MOST_CLIENTS)
      throw new SluiceError('server-busy', msg`At most ${MOST_CLIENTS} clients may follow the events.`);
    const stream = reply.hijack().raw;
    let early: Buffer[] | undefined = [];
    let allowance = MOST_BACKLOG;
    const send = (data: Buffer): void => {
      if (early) early.push(data);
      else if (stream.writableLength > allowance || !stillHasAccess(request, context)) stream.destroy();
      else stream.write(data);
    };
    const heartbeat = setInterval(() => send(Buffer.from(':\n\n')), HEARTBEAT_MS);
    clients.add(send);
    stream.once('close', () => {
      clients.delete(send);
      clearInterval(heartbeat);
    });
    stream.writeHead(200, {
      'content-type': 'text/event-stream',
      'cache-control': 'no-store',
      'x-accel-buffering': 'no',
    });
    stream.write('retry: 1000\n\n');
    if (request.query.snapshot !== 'false') {
      snapshot ??= Promise.resolve(context.handlers.snapshot({})).then((state) => frame('snapshot', state));
      const first = await snapshot;
      allowance += first.length;
      stream.write(first);
    }
    const held = early;
    early = undefined;
    held.forEach(send);
  }

  app.get('/events', { exposeHeadRoute: false }, follow);
}
