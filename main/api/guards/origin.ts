import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';

const EXTENSION = /^(chrome|moz|safari-web)-extension:\/\//;

/** Against DNS rebinding: only addresses and known names are served. */
export function hostCheck(names: string[]): (request: IncomingMessage) => void {
  const known = new Set(['localhost', hostname(), `${hostname()}.local`, ...names].map((name) => name.toLowerCase()));
  return ({ headers: { host = '' } }) => {
    const name = /^(?:\[([\da-f:.]+)\]|([^:]+))(?::\d+)?$/i.exec(host)?.slice(1).join('').toLowerCase() ?? '';
    if (isIP(name) || known.has(name)) return;
    throw new SluiceError(
      'forbidden',
      msg`This host name is not served. Start the server with --allow-host NAME to add it.`,
    );
  };
}

/** Whether a browser sent this for another site's page. Another port of the same host counts as another site. */
export function isCrossSite({ headers }: IncomingMessage): boolean {
  const { origin, host, 'sec-fetch-site': site } = headers;
  if (origin === undefined) return site === 'cross-site' || site === 'same-site';
  return !EXTENSION.test(origin) && URL.parse(origin)?.host !== host?.toLowerCase();
}

/** A reverse proxy connects from this computer too, for anyone. */
export const isFromThisComputer = ({ socket, headers }: IncomingMessage): boolean =>
  /^(::1$|(::ffff:)?127\.)/.test(socket.remoteAddress ?? '') && !isForwarded({ headers });

export const isForwarded = ({ headers }: Pick<IncomingMessage, 'headers'>): boolean =>
  Object.keys(headers).some((name) => /^(forwarded|via|x-forwarded-.*|x-real-ip)$/.test(name));

export function refuseCrossSite(request: IncomingMessage): void {
  if (isCrossSite(request)) throw new SluiceError('forbidden', msg`Another site's page may not use this API.`);
}
