import { KiB } from '../../../../common/limits.ts';
import type { Digest } from '../../../files/checksum.ts';
import { mergeDigests } from '../../../files/checksum.ts';
import { referrerFor } from '../../../net/http/request-headers.ts';
import type { HttpSession, RoutedReply } from '../../../net/http/session.ts';
import type { RangeRequest } from '../transport.ts';
import { digestsOfRedirect, statesDigest } from './digests.ts';
import { passWaitingPages } from './waiting-pages.ts';

const LONGEST_REDIRECT_BODY = 16 * KiB;

/** A place on the way to the file, and what was learned before it. */
interface Waypoint {
  url?: URL;
  /** What redirects stated about the file. */
  digests: Digest[];
  /** The waiting page that led here. */
  referrer?: URL;
}

export type FileReply = RoutedReply & Waypoint;

/** The way from a link to its file, through redirects and waiting pages, and the shortcut that later requests take. */
export class FileRoute {
  readonly #session: HttpSession;
  /** Going straight to where the link last led saves round trips, and spares a link that works once. */
  #shortcut: Waypoint | undefined;
  #prefersShortcut = true;
  #passesWaitingPages: boolean;
  /** These are asked for whole, whichever range of the file is wanted. */
  readonly #waitingPages = new Set<string>();

  constructor(session: HttpSession, passesWaitingPages: boolean) {
    this.#session = session;
    this.#passesWaitingPages = passesWaitingPages;
  }

  get shortcut(): URL | undefined {
    return this.#shortcut?.url;
  }

  get usesShortcut(): boolean {
    return this.#prefersShortcut && this.#shortcut !== undefined;
  }

  /** The reply was the file, so later requests may go straight to it. */
  confirm({ url, digests, referrer, wasRedirected }: FileReply): void {
    if (!wasRedirected && url !== this.#shortcut?.url) this.#shortcut = undefined;
    if (!wasRedirected) return;
    this.#shortcut = { url, digests, referrer };
    this.#prefersShortcut = true;
  }

  /** A signed target expires, and so may the link that led to it. When one fails, the other gets the next try. */
  avoid(way: 'shortcut' | 'link'): void {
    this.#prefersShortcut = way === 'link';
  }

  async get(request: RangeRequest): Promise<FileReply> {
    const first = await this.#getFrom((this.usesShortcut && this.#shortcut) || { digests: [] }, request);
    if (!this.#passesWaitingPages) return first;
    const pages: URL[] = [];
    const open = async (url: URL, page: FileReply): Promise<FileReply> => {
      pages.push(page.url);
      return {
        ...(await this.#getFrom({ url, digests: page.digests, referrer: page.url }, request)),
        wasRedirected: true,
      };
    };
    const reply = await passWaitingPages(first, open, request.signal);
    // The page is itself the download, and need not be waited out for each of its ranges.
    if (reply === first && pages.length > 0) this.#passesWaitingPages = false;
    if (reply !== first) for (const { href } of pages) if (href !== reply.url.href) this.#waitingPages.add(href);
    return reply;
  }

  async #getFrom(from: Waypoint, request: RangeRequest): Promise<FileReply> {
    const { start, end = Infinity, signal, silenceMs, first } = request;
    const { referrer } = from;
    let { digests } = from;
    const range = start !== undefined && `bytes=${start}-${end === Infinity ? '' : end - 1}`;
    const reply = await this.#session.get({
      signal,
      silenceMs,
      // A spare must not wait behind the request that it stands in for.
      mayMultiplex: first?.expectsSmall && !first.isSpare,
      url: from.url,
      headersFor: (url) => ({
        ...(referrer && { referer: referrerFor(referrer, url) }),
        ...(range && !this.#waitingPages.has(url.href) && { range }),
      }),
      async onRedirect({ headers, body }) {
        if (!statesDigest(headers)) return;
        digests = mergeDigests(digests, digestsOfRedirect(headers, await body.peek(LONGEST_REDIRECT_BODY)));
      },
    });
    return { ...reply, digests, referrer };
  }
}
