import { createHash } from 'node:crypto';
import type { Responder } from '../reply.ts';

export const basic = (login: string) => `Basic ${Buffer.from(login).toString('base64')}`;

export const demandsBasic =
  (respond: Responder, login = 'ann:hush'): Responder =>
  (request) =>
    request.headers.authorization === basic(login)
      ? respond(request)
      : { status: 401, headers: { 'www-authenticate': 'Basic realm="files"' } };

/** Wants ann:hush. It refuses a count that it has seen, and calls a nonce stale after `uses` requests. */
export function demandsDigest(
  respond: Responder,
  { algorithm = 'MD5', qop = 'auth', uses = Infinity } = {},
): Responder {
  const name = { MD5: 'md5', 'SHA-256': 'sha256', 'SHA-512-256': 'sha512-256' }[algorithm.replace('-sess', '')] ?? '';
  const hash = (...parts: string[]) => createHash(name).update(parts.join(':')).digest('hex');
  const counts = new Map<string, Set<string>>();
  return (request) => {
    const fields = [...(request.headers.authorization ?? '').matchAll(/(\w+)=(?:"([^"]*)"|([^,]*))/g)];
    const { nonce, nc, cnonce, response, opaque } = Object.fromEntries(fields.map(([, key, a, b]) => [key, a ?? b]));
    const secret = hash('ann', 'a, b', 'hush');
    const key = algorithm.endsWith('-sess') ? hash(secret, nonce, cnonce) : secret;
    const target = qop === 'auth-int' ? hash('GET', request.path, hash('')) : hash('GET', request.path);
    const isRight = opaque === 'o' && response === hash(key, nonce, ...(qop ? [nc, cnonce, qop] : []), target);
    const seen = counts.get(nonce);
    const isStale = isRight && seen !== undefined && seen.size >= uses;
    if (isRight && seen && !isStale && !(qop && seen.has(nc))) return seen.add(nc) && respond(request);
    const fresh = `n${counts.size}`;
    counts.set(fresh, new Set());
    const digest = `Digest realm="a, b", nonce="${fresh}", opaque="o", algorithm=${algorithm}, stale=${isStale}`;
    return {
      status: 401,
      headers: { 'www-authenticate': ['Basic realm="x"', qop ? `${digest}, qop="${qop}"` : digest] },
    };
  };
}
