import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { type ErrorCode, type Problem, SluiceError, toProblem } from '../../common/errors.ts';
import { byteSize, msg } from '../../common/message.ts';
import { LOCKOUT_SECONDS } from './guards/token.ts';

const STATUSES: Partial<Record<ErrorCode, number>> = {
  'invalid-input': 400,
  unsupported: 400,
  'sign-in-failed': 400,
  unauthorized: 401,
  forbidden: 403,
  'unknown-download': 404,
  'not-found': 404,
  'wrong-state': 409,
  'file-changed': 409,
  'sign-in-needed': 409,
  'limit-exceeded': 413,
  'too-many-attempts': 429,
  network: 502,
  'server-busy': 503,
  'disk-full': 507,
};

/** Fastify's own messages may quote the body, which may hold a secret. */
function explain(error: FastifyError, request: FastifyRequest): [number, Problem] {
  const { statusCode = 500 } = error;
  if (error instanceof SluiceError || statusCode >= 500) {
    const problem = toProblem(error);
    return [STATUSES[problem.code] ?? 500, problem];
  }
  if (statusCode === 413) {
    return [
      413,
      {
        code: 'limit-exceeded',
        ...msg`The body is larger than the limit of ${byteSize(request.routeOptions.bodyLimit)}.`,
      },
    ];
  }
  const isBody = error.code?.startsWith('FST_ERR_CTP');
  return [
    statusCode,
    {
      code: 'invalid-input',
      ...(isBody ? msg`body: must be JSON, sent as application/json.` : msg`The request is malformed.`),
    },
  ];
}

export function sendError(error: FastifyError, request: FastifyRequest, reply: FastifyReply): void {
  const [status, problem] = explain(error, request);
  if (status === 401) reply.header('www-authenticate', 'Bearer');
  if (status === 429) reply.header('retry-after', LOCKOUT_SECONDS);
  void reply.status(status).send({ ok: false, error: problem });
}
