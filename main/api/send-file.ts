import { basename, dirname } from 'node:path';
import send from '@fastify/send';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Problem } from '../../common/errors.ts';
import { SluiceError } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';

export const UNSATISFIABLE: Problem = { code: 'invalid-input', ...msg`The range or condition does not fit the file.` };

/** Sends one file, with ranges and conditions. `headers` replace those that it would choose. */
export async function sendFile(
  request: FastifyRequest,
  reply: FastifyReply,
  path: string,
  headers: Record<string, string>,
): Promise<FastifyReply> {
  const options = { root: dirname(path), dotfiles: 'allow', index: false, cacheControl: false } as const;
  const result = await send(request.raw, `/${encodeURIComponent(basename(path))}`, options);
  if (result.type === 'file')
    return reply.status(result.statusCode).headers(result.headers).headers(headers).send(result.stream);
  if (result.statusCode !== 416 && result.statusCode !== 412)
    throw new SluiceError('not-found', msg`The file is not there.`);
  const range = result.headers['Content-Range'];
  return reply
    .status(result.statusCode)
    .headers(range ? { 'content-range': range } : {})
    .send({ ok: false, error: UNSATISFIABLE });
}
