import { SluiceError } from '../../../common/errors.ts';
import { MAX_REDIRECTS } from '../../../common/limits.ts';
import { VerbatimUrl } from '../../../common/verbatim-url.ts';
import type { Source } from '../source.ts';
import { Cookies } from './cookies.ts';
import type { Network } from './network.ts';
import { redirectTarget } from './redirects.ts';
import { type Reply, request } from './request.ts';
import { requestHeaders, withoutCredentials } from './request-headers.ts';

export interface Ask {
  /** Left out, no range is asked for. */
  start?: number;
  /** Left out, the range runs to the end of the file. */
  end?: number;
  signal: AbortSignal;
  headersTimeoutMs?: number;
}

export interface RoutedReply extends Reply {
  wasRedirected: boolean;
}

/** One source, reached through its redirects with its cookies and credentials. */
export class Endpoint {
  readonly source: Source;
  /** How long its last good reply took to begin. */
  setupMs: number | undefined;
  readonly #network: Network;
  readonly #cookies = new Cookies();
  /** Where the redirects last led. Going straight there saves round trips, and spares a link that works once. */
  #shortcut: URL | undefined;
  #prefersShortcut = true;

  constructor(source: Source, network: Network) {
    this.source = source;
    this.#network = network;
  }

  /** The origin that serves the bytes, as far as is known. */
  get origin(): string {
    return (this.#shortcut ?? new URL(this.source.link)).origin;
  }

  get usesShortcut(): boolean {
    return this.#prefersShortcut && this.#shortcut !== undefined;
  }

  /** The reply was the file, so later requests may go straight to it. */
  confirm(reply: RoutedReply): void {
    this.setupMs = reply.setupMs;
    if (!reply.wasRedirected && reply.url !== this.#shortcut) this.#shortcut = undefined;
    if (!reply.wasRedirected) return;
    this.#shortcut = reply.url;
    this.#prefersShortcut = true;
  }

  /** A signed target expires, and so may the link that led to it. When one fails, the other gets the next try. */
  avoid(route: 'shortcut' | 'link'): void {
    this.#prefersShortcut = route === 'link';
  }

  async get({ start, end, signal, headersTimeoutMs }: Ask): Promise<RoutedReply> {
    let target = this.usesShortcut ? this.#shortcut : undefined;
    let address = await this.source.address(signal);
    let wasRedirected = false;
    for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
      const home = new VerbatimUrl(address.url);
      const url = target ?? home;
      const headers = requestHeaders(home, url, address.headers);
      const cookie = this.#cookies.headerFor(url, headers.cookie);
      if (cookie) headers.cookie = cookie;
      if (start !== undefined) headers.range = `bytes=${start}-${end === undefined ? '' : end - 1}`;

      const answer = await request(this.#network, withoutCredentials(url), { headers, signal, headersTimeoutMs });
      const reply: RoutedReply = { ...answer, url, wasRedirected };
      const next = await this.#nextStep(reply, signal).catch((error: unknown) => {
        reply.body.close();
        throw error;
      });
      if (!next) return reply;
      await reply.body.finish();
      wasRedirected = next !== 'again';
      target = next === 'again' ? undefined : next;
      if (next === 'again') address = await this.source.address(signal);
    }
    throw new SluiceError('bad-redirect', `The link redirects more than ${MAX_REDIRECTS} times, probably in a loop.`);
  }

  async #nextStep(reply: Reply, signal: AbortSignal): Promise<URL | 'again' | undefined> {
    const setCookie = reply.headers['set-cookie'];
    if (setCookie) await this.#cookies.store(reply.url, setCookie);
    const verdict = await this.source.review?.(reply, signal);
    return verdict === 'stop' ? undefined : (verdict ?? redirectTarget(reply));
  }
}
