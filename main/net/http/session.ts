import { SluiceError } from '../../../common/errors.ts';
import { MAX_REDIRECTS } from '../../../common/limits.ts';
import { VerbatimUrl } from '../../../common/verbatim-url.ts';
import type { Network } from '../network.ts';
import type { Source } from '../source.ts';
import { Cookies } from './cookies.ts';
import { redirectTarget } from './redirects.ts';
import type { Reply } from './request.ts';
import { request } from './request.ts';
import { requestHeaders, withoutCredentials } from './request-headers.ts';

export interface SessionRequest {
  signal: AbortSignal;
  silenceMs?: number;
  /** Where to begin, if not at the source's own address. */
  url?: URL;
  /** Headers for one step on the way, unless the source gives its own of those names. */
  headersFor?(url: URL): Record<string, string>;
  /** Sees each reply that leads elsewhere, while its body can still be read. */
  onRedirect?(reply: Reply): Promise<void> | undefined;
}

export interface RoutedReply extends Reply {
  wasRedirected: boolean;
}

/** One source, reached through its redirects with its cookies and credentials. */
export class HttpSession {
  readonly #source: Source;
  readonly #network: Network;
  readonly #cookies = new Cookies();

  constructor(source: Source, network: Network) {
    this.#source = source;
    this.#network = network;
  }

  async get({ signal, silenceMs, url: start, headersFor, onRedirect }: SessionRequest): Promise<RoutedReply> {
    let target = start;
    let wasRedirected = false;
    let address = await this.#source.address(signal);
    for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
      const home = new VerbatimUrl(address.url);
      const url = target ?? home;
      const headers = requestHeaders(home, url, address.headers);
      const cookie = this.#cookies.headerFor(url, headers.cookie);
      if (cookie) headers.cookie = cookie;
      for (const [name, value] of Object.entries(headersFor?.(url) ?? {})) headers[name] ??= value;

      const answer = await request(this.#network, withoutCredentials(url), { headers, signal, silenceMs });
      const reply: RoutedReply = { ...answer, url, wasRedirected };
      const next = await this.#nextStep(reply, signal).catch((error: unknown) => {
        reply.body.close();
        throw error;
      });
      if (!next) return reply;
      if (next !== 'again') await onRedirect?.(reply);
      await reply.body.finish();
      wasRedirected = next !== 'again';
      target = next === 'again' ? undefined : next;
      if (next === 'again') address = await this.#source.address(signal);
    }
    throw new SluiceError('bad-redirect', `The link redirects more than ${MAX_REDIRECTS} times, probably in a loop.`);
  }

  async #nextStep(reply: Reply, signal: AbortSignal): Promise<URL | 'again' | undefined> {
    const setCookie = reply.headers['set-cookie'];
    if (setCookie) await this.#cookies.store(reply.url, setCookie);
    const verdict = await this.#source.review?.(reply, signal);
    const next = verdict === 'stop' ? undefined : (verdict ?? redirectTarget(reply));
    if (next instanceof URL) this.#source.checkRedirect?.(next);
    return next;
  }
}
