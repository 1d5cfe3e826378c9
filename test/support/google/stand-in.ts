import type { Reply, Responder } from '../reply.ts';
import { startServer } from '../server.ts';
import { apiRoute } from './api-routes.ts';
import type { Item } from './drive-data.ts';
import { CLIENT, createOAuth } from './oauth-routes.ts';
import { EXPORT_PATH, publicRoute } from './public-routes.ts';
import { apiError } from './replies.ts';

/** Google on loopback, for SLUICE_GOOGLE_ORIGIN. Its redirects and forms name the real hosts, as Google's do. */
export async function startGoogle(items: Item[]) {
  const respond: Responder = (request) => {
    const url = new URL(request.path, 'http://google');
    const isForm =
      request.method === 'POST' && request.headers['content-type']?.startsWith('application/x-www-form-urlencoded');
    if (url.pathname === '/o/oauth2/v2/auth') return google.oauth.authorize(url.searchParams);
    if (isForm && url.pathname === '/token') return google.oauth.token(new URLSearchParams(request.body));
    if (isForm && url.pathname === '/revoke') return google.oauth.revoke(new URLSearchParams(request.body));
    const throttled = google.throttle(url);
    if (throttled) return throttled;
    if (/^\/(drive\/v3|feeds)\//.test(url.pathname)) return apiRoute(request, url, google);
    // Only the API and the editors' exports may see a token.
    // The stand-in is one origin, so a token also follows an export's redirect, which at Google leaves the origin.
    const isExport = EXPORT_PATH.test(url.pathname) || url.pathname === '/sheet-export';
    const isStray = request.headers.authorization && !isExport;
    return isStray ? apiError(400, 'strayToken') : publicRoute(request, url, google);
  };
  const server = await startServer(respond);
  const google = {
    items,
    server,
    close: server.close,
    oauth: createOAuth(),
    env: { SLUICE_GOOGLE_ORIGIN: server.url(''), GOOGLE_CLIENT_ID: CLIENT.id, GOOGLE_CLIENT_SECRET: CLIENT.secret },
    /** Bytes a second on each connection. */
    rate: undefined as number | undefined,
    pageSize: 1000,
    pageDelayMs: 0,
    /** How many of the next API requests, and of the next page tokens, are refused. */
    rateLimited: 0,
    rejectedPageTokens: 0,
    nonMemberReply: apiError(404, 'notFound'),
    /** What is sent in place of the real reply, if anything. */
    throttle: (_url: URL): Reply | undefined => undefined,
  };
  return google;
}

export const fileLink = (id: string) => `https://drive.google.com/file/d/${id}/view?usp=sharing`;
export const folderLink = (id: string) => `https://drive.google.com/drive/folders/${id}`;
