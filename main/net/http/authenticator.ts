import { type Credentials, type Login, loginInLink } from '../credentials/credentials.ts';
import { serverKey } from '../server-key.ts';
import { trace } from '../trace.ts';
import { type Challenge, parseChallenges } from './challenges.ts';
import { digestAuthorization, strongestDigest } from './digest-auth.ts';
import type { Reply } from './request.ts';

const MOST_ANSWERS = 4;
const MOST_NONCES = 256;
const BASIC: Challenge = { scheme: 'basic', params: new Map() };

interface Answer {
  login: Login;
  challenge: Challenge;
}

/** Many servers take Basic although they name no scheme, or only Bearer. */
function choose(challenges: Challenge[]): Challenge | undefined {
  const named = strongestDigest(challenges) ?? challenges.find(({ scheme }) => scheme === 'basic');
  return named ?? (challenges.every(({ scheme }) => scheme === 'bearer') ? BASIC : undefined);
}

/** Answers the 401 replies of one download, with Basic or Digest. */
export class Authenticator {
  readonly #credentials: Credentials;
  /** By site. Later requests send it unasked, which saves each a round trip. */
  readonly #accepted = new Map<string, Answer>();
  readonly #nonceCounts = new Map<string, number>();

  constructor(credentials: Credentials) {
    this.#credentials = credentials;
  }

  /** Sends a request, and again with a login if the server asks for one. `send` adds a link's own login as Basic. */
  async request(url: URL, link: URL, send: (authorization?: string) => Promise<Reply>, method = 'GET'): Promise<Reply> {
    const site = serverKey(url);
    const { refusals } = this.#credentials;
    const earlier = this.#accepted.get(site);
    let reply = await send(earlier && this.#authorization(earlier, url, method));

    for (let answers = 0; reply.status === 401 && answers < MOST_ANSWERS; answers++) {
      const challenge = choose(parseChallenges(reply.headers['www-authenticate']));
      const login = challenge && (await this.#credentials.loginFor(url, link));
      if (!challenge || !login) break;
      const key = JSON.stringify([site, challenge.params.get('realm'), login]);
      const isInLink = Boolean(loginInLink(url, link)?.password);
      if (!isInLink && refusals.isHeldBack(key)) return { ...reply, isLoginHeldBack: true };
      const authorization = this.#authorization({ login, challenge }, url, method);
      const wasSentFromLink = isInLink && !earlier && challenge.scheme === 'basic';
      if (wasSentFromLink || authorization === reply.requestHeaders.authorization) break;

      trace(() => `${site} asks for a login. Answering with ${challenge.scheme}.`);
      await reply.body.finish();
      reply = await send(authorization);
      if (reply.status !== 401) {
        this.#accepted.set(site, { login, challenge });
        refusals.accepted(key);
        return reply;
      }
      // Parallel requests can arrive out of order, and not every server then says that the nonce is stale.
      const mayBeOutOfOrder = earlier?.challenge.scheme === 'digest';
      const next = choose(parseChallenges(reply.headers['www-authenticate']));
      if (mayBeOutOfOrder || next?.params.get('stale')?.toLowerCase() === 'true') continue;
      refusals.refused(key);
      break;
    }
    if (reply.status === 401) this.#accepted.delete(site);
    return reply;
  }

  #authorization({ login, challenge }: Answer, url: URL, method: string): string {
    if (challenge.scheme === 'basic')
      return `Basic ${Buffer.from(`${login.user}:${login.password}`).toString('base64')}`;
    const nonce = challenge.params.get('nonce') ?? '';
    const count = (this.#nonceCounts.get(nonce) ?? 0) + 1;
    const [oldest = ''] = this.#nonceCounts.set(nonce, count).keys();
    if (this.#nonceCounts.size > MOST_NONCES) this.#nonceCounts.delete(oldest);
    return digestAuthorization(challenge, login, url.pathname + url.search, count, undefined, method);
  }
}
