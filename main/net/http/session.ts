import { SluiceError } from '../../../common/errors.ts';
import { MAX_REDIRECTS } from '../../../common/limits.ts';
import { count, msg } from '../../../common/message.ts';
import { VerbatimUrl } from '../../../common/verbatim-url.ts';
import type { Network } from '../network.ts';
import type { Address, Source } from '../source.ts';
import { clientCertificateError, isCertificateRefusalPage } from '../tls/client-certificate-errors.ts';
import { Authenticator } from './authenticator.ts';
import { Cookies } from './cookies.ts';
import { redirectTarget } from './redirects.ts';
import type { Reply, RequestOptions } from './request.ts';
import { request } from './request.ts';
import { headersAllowedAt, requestHeaders, withoutCredentials } from './request-headers.ts';

const PAGE_TITLE_BYTES = 128;

export interface SessionRequest extends Pick<RequestOptions, 'method' | 'body'>, Pick<Source, 'checkRedirect'> {
  signal: AbortSignal;
  silenceMs?: number;
  mayMultiplex?: boolean;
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
  readonly #authenticator: Authenticator;

  constructor(source: Source, network: Network) {
    this.#source = source;
    this.#network = network;
    this.#authenticator = new Authenticator(network.credentials);
  }

  async get(options: SessionRequest): Promise<RoutedReply> {
    if (options.url || !this.#source.intercept) return this.#follow(options);
    return { wasRedirected: false, ...(await this.#source.intercept(() => this.#follow(options))) };
  }

  async #follow(options: SessionRequest): Promise<RoutedReply> {
    const { signal, url: start, onRedirect } = options;
    let target = start;
    let wasRedirected = false;
    let address = await this.#source.address(signal);
    for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
      const home = new VerbatimUrl(address.url);
      const url = target ?? home;
      const answer = await this.#ask(url, home, address.headers, options);
      const reply: RoutedReply = { ...answer, url, wasRedirected };
      const next = await this.#nextStep(reply, options).catch((error: unknown) => {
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
    throw new SluiceError(
      'bad-redirect',
      msg`The link redirects more than ${count(MAX_REDIRECTS, 'time')}, probably in a loop.`,
    );
  }

  /** One step on the way, with what may be sent there. */
  async #ask(url: URL, home: URL, given: Address['headers'], options: SessionRequest): Promise<Reply> {
    const { signal, silenceMs, mayMultiplex, headersFor, method, body } = options;
    const { credentials } = this.#network;
    const own = headersAllowedAt(home, url, given);
    // The Host header also names the server to TLS, so another one makes this a request to another site.
    const isOtherSite = own.host !== undefined && own.host.toLowerCase() !== url.host;
    const fromFile = isOtherSite ? [] : await credentials.cookiesFor(url, this.#source.cookies);
    const certificate =
      url.protocol === 'https:' && !isOtherSite ? await credentials.certificateFor(url, home) : undefined;

    const send = async (authorization?: string): Promise<Reply> => {
      const headers = requestHeaders(home, url, given);
      if (authorization) headers.authorization = authorization;
      const cookie = this.#cookies.headerFor(url, headers.cookie, fromFile);
      if (cookie) headers.cookie = cookie;
      for (const [name, value] of Object.entries(headersFor?.(url) ?? {})) headers[name] ??= value;
      const reply = await request(this.#network, withoutCredentials(url), {
        headers,
        signal,
        silenceMs,
        certificate,
        mayMultiplex,
        method,
        body,
      });
      const setCookie = reply.headers['set-cookie'];
      if (setCookie) await this.#cookies.store(url, setCookie);
      return reply;
    };
    const reply = await (own.authorization || isOtherSite
      ? send()
      : this.#authenticator.request(url, home, send, method));
    const mayBeRefusal = reply.status === 400 && url.protocol === 'https:';
    if (mayBeRefusal && isCertificateRefusalPage(await reply.body.peek(PAGE_TITLE_BYTES))) {
      reply.body.close();
      throw clientCertificateError(url, certificate !== undefined);
    }
    return reply;
  }

  async #nextStep(reply: Reply, { signal, checkRedirect }: SessionRequest): Promise<URL | 'again' | undefined> {
    const verdict = await this.#source.review?.(reply, signal);
    const next = verdict === 'stop' ? undefined : (verdict ?? redirectTarget(reply));
    if (next instanceof URL) (checkRedirect ?? this.#source.checkRedirect)?.(next);
    return next;
  }
}
