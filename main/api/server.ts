import type { AddressInfo } from 'node:net';
import cookie from '@fastify/cookie';
import Fastify, { type FastifyInstance } from 'fastify';
import { API_ROOT } from '../../common/api-paths.ts';
import { SluiceError } from '../../common/errors.ts';
import { MAX_API_BODY_BYTES } from '../../common/limits.ts';
import { msg } from '../../common/message.ts';
import { errnoOf } from '../files/disk-errors.ts';
import type { Service } from '../service/service.ts';
import type { AccessFile } from './access-file.ts';
import { aria2Routes } from './aria2/routes.ts';
import type { ApiContext } from './context.ts';
import { sendError } from './errors.ts';
import { AllowedFolders } from './guards/allowed-folders.ts';
import { confine } from './guards/confine.ts';
import { Logins } from './guards/logins.ts';
import { refuseDeepNesting } from './guards/nesting.ts';
import { hostCheck, refuseCrossSite } from './guards/origin.ts';
import { TokenCheck } from './guards/token.ts';
import { commandRoutes } from './rest/commands.ts';
import { eventRoutes } from './rest/events.ts';
import { fileRoutes } from './rest/files.ts';
import { loginRoutes, requireAccess } from './rest/login.ts';
import { openApiDocument } from './rest/openapi.ts';
import { streamRoutes } from './rest/stream.ts';
import { serveWeb } from './web.ts';

export interface ApiOptions {
  service: Service;
  access: AccessFile;
  /** In place of the generated one. */
  token?: string;
  host: string;
  port: number;
  /** Names by which it may be reached, besides addresses and this computer's own. */
  hostNames?: string[];
  allowedFolders(): Promise<string[]>;
  webDir: string;
}

export interface Api {
  url: string;
  close(): Promise<void>;
}

function noSuchRoute(): never {
  throw new SluiceError('not-found', msg`There is no such route. They are listed in ${API_ROOT}/openapi.json.`);
}

async function restRoutes(rest: FastifyInstance, context: ApiContext): Promise<void> {
  await rest.register(cookie);
  rest.addHook('onRequest', async ({ raw }) => refuseCrossSite(raw));
  // Many clients label every request as JSON, even one without a body.
  const parseJson = rest.getDefaultJsonParser('error', 'error');
  rest.removeAllContentTypeParsers();
  rest.addContentTypeParser<string>('application/json', { parseAs: 'string' }, (request, body, done) => {
    if (body === '') return done(null, undefined);
    try {
      refuseDeepNesting(body);
    } catch (error) {
      return done(error as Error);
    }
    return parseJson(request, body, done);
  });
  loginRoutes(rest, context);
  await rest.register(async (guarded) => {
    // Before the body is read, so that strangers cannot make the server hold one.
    guarded.addHook('onRequest', async (request) => requireAccess(request, context));
    for (const routes of [commandRoutes, eventRoutes, fileRoutes, streamRoutes]) routes(guarded, context);
    guarded.get('/openapi.json', async () => openApiDocument());
    guarded.all('/*', noSuchRoute);
  });
}

async function listen(app: FastifyInstance, { host, port }: ApiOptions): Promise<string> {
  await app.listen({ host, port }).catch(async (error: unknown) => {
    await app.close();
    if (errnoOf(error) === 'EADDRINUSE')
      throw new SluiceError('in-use', msg`Port ${port} is in use by another program. Choose another port.`);
    throw new SluiceError('invalid-input', msg`Cannot listen on ${host}, port ${port} (${errnoOf(error)}).`);
  });
  const { address, port: bound } = app.server.address() as AddressInfo;
  const reachable = address === '0.0.0.0' || address === '::' ? '127.0.0.1' : address;
  return `http://${reachable.includes(':') ? `[${reachable}]` : reachable}:${bound}`;
}

/** REST, events, aria2's JSON-RPC and the window, on one port. */
export async function startApi(options: ApiOptions): Promise<Api> {
  const { service, access } = options;
  const token = options.token ?? access.content.token;
  const folders = new AllowedFolders(options.allowedFolders);
  const context: ApiContext = {
    handlers: confine(service, folders),
    subscribe: service.subscribe,
    pathOf: service.pathOf,
    streams: service.streams,
    totals: service.totals,
    notify: service.notify,
    folders,
    token: new TokenCheck(token),
    logins: new Logins(access, token),
  };
  // A client may have chosen it in an earlier run that allowed other folders.
  if (!(await folders.contains(service.settings().downloadDir)))
    await service.handlers.updateSettings({ downloadDir: await service.localDownloadDir(), isFromClient: true });
  const checkHost = hostCheck([options.host, ...(options.hostNames ?? [])]);

  const app = Fastify({
    bodyLimit: MAX_API_BODY_BYTES,
    forceCloseConnections: true,
    frameworkErrors: sendError,
    routerOptions: { maxParamLength: 512 },
  });
  app.setErrorHandler(sendError).setNotFoundHandler(noSuchRoute);
  app.addHook('onRequest', async ({ raw }, reply) => {
    reply.headers({
      'x-content-type-options': 'nosniff',
      'referrer-policy': 'same-origin',
      'cache-control': 'no-store',
    });
    checkHost(raw);
  });
  app.get('/healthcheck', async () => ({ ok: true, data: { status: 'ok' } }));
  serveWeb(app, options.webDir);
  await app.register((rest) => restRoutes(rest, context), { prefix: API_ROOT });
  await app.register((rpc) => aria2Routes(rpc, context));

  const url = await listen(app, options);
  await access.save({ running: { url, token: options.token } });
  return {
    url,
    async close() {
      await app.close();
      await access.save({ running: undefined });
    },
  };
}
