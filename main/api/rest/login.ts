import type { FastifyInstance, FastifyRequest } from 'fastify';
import { loginInput } from '../../../common/api.ts';
import { KiB } from '../../../common/limits.ts';
import { parseInput } from '../../../common/run-command.ts';
import type { ApiContext } from '../context.ts';
import { REMEMBERED_MS } from '../guards/logins.ts';

export const LOGIN_COOKIE = 'sluice_login';

/** TLS ends at a reverse proxy, which says so. A client that lies only makes its own cookie stricter. */
const isBehindHttps = ({ headers }: FastifyRequest): boolean =>
  /^https/i.test(String(headers['x-forwarded-proto'] ?? headers.origin)) ||
  /proto="?https/i.test(headers.forwarded ?? '');

export function requireAccess(request: FastifyRequest, { token, logins }: ApiContext): void {
  const { authorization } = request.headers;
  const bearer = /^Bearer +(.+)$/i.exec(authorization ?? '')?.[1];
  if (bearer !== undefined || !logins.isValid(request.cookies[LOGIN_COOKIE])) token.require(bearer, request.raw);
}

/** For a stream that outlasts its request. A token stays valid while the server runs; a login may end. */
export const stillHasAccess = ({ headers, cookies }: FastifyRequest, { logins }: ApiContext): boolean =>
  /^Bearer /i.test(headers.authorization ?? '') || logins.isValid(cookies[LOGIN_COOKIE]);

export function loginRoutes(app: FastifyInstance, { token, logins }: ApiContext): void {
  const optionsFor = (request: FastifyRequest) =>
    ({ path: '/', httpOnly: true, sameSite: 'strict', secure: isBehindHttps(request) }) as const;

  app.post('/login', { bodyLimit: 4 * KiB }, async (request, reply) => {
    const { token: given, remember = false } = parseInput(loginInput, request.body);
    token.require(given, request.raw);
    await logins.end(request.cookies[LOGIN_COOKIE]);
    const maxAge = remember ? REMEMBERED_MS / 1000 : undefined;
    return reply
      .setCookie(LOGIN_COOKIE, await logins.begin(remember), { ...optionsFor(request), maxAge })
      .send({ ok: true, data: null });
  });

  app.post('/logout', { bodyLimit: 4 * KiB }, async (request, reply) => {
    await logins.end(request.cookies[LOGIN_COOKIE]);
    return reply.clearCookie(LOGIN_COOKIE, optionsFor(request)).send({ ok: true, data: null });
  });
}
