import { SluiceError } from '../../../common/errors.ts';
import { KiB, MAX_REDIRECTS } from '../../../common/limits.ts';
import { VerbatimUrl } from '../../../common/verbatim-url.ts';
import { digestsOfRedirect, statesDigest } from '../../engine/transports/http/digests.ts';
import { passWaitingPages } from '../../engine/transports/http/waiting-pages.ts';
import { type Digest, mergeDigests } from '../../files/checksum.ts';
import type { Network } from '../network.ts';
import type { Source } from '../source.ts';
import { Cookies } from './cookies.ts';
import { redirectTarget } from './redirects.ts';
import { type Reply, request } from './request.ts';
import { requestHeaders, withoutCredentials } from './request-headers.ts';

export interface Ask {
  /** Left out, no range is asked for. */
  start?: number;
  /** Left out or infinite, the range runs to the end of the file. */
  end?: number;
  signal: AbortSignal;
  silenceMs?: number;
}

export interface RoutedReply extends Reply {
  wasRedirected: boolean;
  /** What redirects on the way stated about the file. */
  digests: Digest[];
  /** The waiting page that led to it. */
  referrer?: URL;
}

/** Where a chain of redirects begins, and what is known by then. */
type Departure = Partial<Pick<RoutedReply, 'url' | 'wasRedirected' | 'digests' | 'referrer'>>;

const LONGEST_REDIRECT_BODY = 16 * KiB;

/** One source, reached through its redirects with its cookies and credentials. */
export class Endpoint {
  readonly source: Source;
  /** How long its last good reply took to begin. */
  setupMs: number | undefined;
  readonly #network: Network;
  readonly #cookies = new Cookies();
  /** Where the redirects last led. Going straight there saves round trips, and spares a link that works once. */
  #shortcut: Departure | undefined;
  #prefersShortcut = true;
  #passesWaitingPages: boolean;
  /** These are asked for whole, whichever range of the file is wanted. */
  readonly #waitingPages = new Set<string>();

  constructor(source: Source, network: Network, { passesWaitingPages = false } = {}) {
    this.#passesWaitingPages = passesWaitingPages;
    this.source = source;
    this.#network = network;
  }

  /** The origin that serves the bytes, as far as is known. */
  get origin(): string {
    return (this.#shortcut?.url ?? new URL(this.source.link)).origin;
  }

  get usesShortcut(): boolean {
    return this.#prefersShortcut && this.#shortcut !== undefined;
  }

  /** The reply was the file, so later requests may go straight to it. */
  confirm(reply: RoutedReply): void {
    this.setupMs = reply.setupMs;
    if (!reply.wasRedirected && reply.url !== this.#shortcut?.url) this.#shortcut = undefined;
    if (!reply.wasRedirected) return;
    this.#shortcut = { url: reply.url, digests: reply.digests, referrer: reply.referrer };
    this.#prefersShortcut = true;
  }

  /** A signed target expires, and so may the link that led to it. When one fails, the other gets the next try. */
  avoid(route: 'shortcut' | 'link'): void {
    this.#prefersShortcut = route === 'link';
  }

  async get(ask: Ask): Promise<RoutedReply> {
    const first = await this.#followRedirects(ask, (this.usesShortcut && this.#shortcut) || {});
    if (!this.#passesWaitingPages) return first;
    const pages: URL[] = [];
    const open = (url: URL, page: RoutedReply): Promise<RoutedReply> => {
      pages.push(page.url);
      return this.#followRedirects(ask, { url, wasRedirected: true, digests: page.digests, referrer: page.url });
    };
    const reply = await passWaitingPages(first, open, ask.signal);
    // The page is itself the download, and need not be waited out for each of its ranges.
    if (reply === first && pages.length > 0) this.#passesWaitingPages = false;
    if (reply !== first) for (const { href } of pages) if (href !== reply.url.href) this.#waitingPages.add(href);
    return reply;
  }

  async #followRedirects({ start, end = Infinity, signal, silenceMs }: Ask, from: Departure): Promise<RoutedReply> {
    let { url: target, wasRedirected = false, digests = [], referrer } = from;
    let address = await this.source.address(signal);
    for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
      const home = new VerbatimUrl(address.url);
      const url = target ?? home;
      const headers = requestHeaders(home, url, address.headers);
      const cookie = this.#cookies.headerFor(url, headers.cookie);
      if (cookie) headers.cookie = cookie;
      // As a browser does, it tells another origin nothing of the page's path or query.
      if (referrer)
        headers.referer ??=
          referrer.origin + (referrer.origin === url.origin ? referrer.pathname + referrer.search : '/');
      if (start !== undefined && !this.#waitingPages.has(url.href)) {
        headers.range = `bytes=${start}-${end === Infinity ? '' : end - 1}`;
      }

      const answer = await request(this.#network, withoutCredentials(url), { headers, signal, silenceMs });
      const reply: RoutedReply = { ...answer, url, wasRedirected, digests, referrer };
      const next = await this.#nextStep(reply, signal).catch((error: unknown) => {
        reply.body.close();
        throw error;
      });
      if (!next) return reply;
      if (next !== 'again' && statesDigest(reply.headers)) {
        digests = mergeDigests(digests, digestsOfRedirect(reply.headers, await reply.body.peek(LONGEST_REDIRECT_BODY)));
      }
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
