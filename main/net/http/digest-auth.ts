import { createHash, randomBytes } from 'node:crypto';
import type { Login } from '../credentials/credentials.ts';
import type { Challenge } from './challenges.ts';

/** Node's names for the algorithms of RFC 7616, strongest first. */
const HASHES = new Map([
  ['sha-512-256', 'sha512-256'],
  ['sha-256', 'sha256'],
  ['md5', 'md5'],
]);

const algorithmOf = ({ params }: Challenge): string => params.get('algorithm')?.toLowerCase() ?? 'md5';
const hashOf = (challenge: Challenge): string | undefined => HASHES.get(algorithmOf(challenge).replace(/-sess$/, ''));
const quote = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;
/** Headers hold one character a byte, and the hashes are of those bytes. */
const asBytes = (text: string): string => Buffer.from(text).toString('latin1');

export function strongestDigest(challenges: Challenge[]): Challenge | undefined {
  const digests = challenges.filter(({ scheme, params }) => scheme === 'digest' && params.has('nonce'));
  return [...HASHES.values()].flatMap((hash) => digests.filter((digest) => hashOf(digest) === hash))[0];
}

/** The Authorization header for a request for `uri`, which is the `count`th request with this challenge's nonce. */
export function digestAuthorization(
  challenge: Challenge,
  login: Login,
  uri: string,
  count: number,
  cnonce = randomBytes(16).toString('hex'),
  method = 'GET',
): string {
  const hash = (...parts: string[]): string =>
    createHash(hashOf(challenge) ?? 'md5')
      .update(parts.join(':'), 'latin1')
      .digest('hex');
  const {
    realm = '',
    nonce = '',
    opaque,
    algorithm,
    userhash,
    qop: offered = '',
  } = Object.fromEntries(challenge.params);
  const qop = ['auth', 'auth-int'].find((name) =>
    offered
      .toLowerCase()
      .split(/[\s,]+/)
      .includes(name),
  );
  const isSession = algorithmOf(challenge).endsWith('-sess');
  const hidesUser = userhash?.toLowerCase() === 'true';
  const user = asBytes(login.user);
  const nc = count.toString(16).padStart(8, '0');

  const secret = hash(user, realm, asBytes(login.password));
  const key = isSession ? hash(secret, nonce, cnonce) : secret;
  const request = qop === 'auth-int' ? hash(method, uri, hash('')) : hash(method, uri);
  const response = qop ? hash(key, nonce, nc, cnonce, qop, request) : hash(key, nonce, request);
  const fields = [
    // A link may hold a control character in its user name, and a header may not.
    `username=${quote(hidesUser ? hash(user, realm) : user.replace(/[^ -~\x80-\xff]/g, encodeURIComponent))}`,
    `realm=${quote(realm)}`,
    `nonce=${quote(nonce)}`,
    `uri=${quote(uri)}`,
    `response="${response}"`,
    algorithm && `algorithm=${algorithm}`,
    qop && `qop=${qop}, nc=${nc}`,
    (qop || isSession) && `cnonce="${cnonce}"`,
    opaque !== undefined && `opaque=${quote(opaque)}`,
    hidesUser && 'userhash=true',
  ];
  return `Digest ${fields.filter(Boolean).join(', ')}`;
}
