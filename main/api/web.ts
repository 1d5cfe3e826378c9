import { join } from 'node:path';
import type { FastifyInstance } from 'fastify';
import { SluiceError } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';
import { PAGE_POLICY_HEADER } from '../../common/page-policy.ts';
import { sendFile } from './send-file.ts';

/** The window's own files. They hold no data, so they need no token. */
export function serveWeb(app: FastifyInstance, dir: string): void {
  app.get('/', (request, reply) =>
    sendFile(request, reply, join(dir, 'index.html'), {
      'content-security-policy': PAGE_POLICY_HEADER,
      'cache-control': 'no-cache',
    }),
  );
  app.get<{ Params: { name: string } }>('/assets/:name', (request, reply) => {
    const { name } = request.params;
    if (!/^\w[\w.-]*$/.test(name)) throw new SluiceError('not-found', msg`The file is not there.`);
    // Their names change with their content.
    return sendFile(request, reply, join(dir, 'assets', name), { 'cache-control': 'max-age=31536000, immutable' });
  });
}
