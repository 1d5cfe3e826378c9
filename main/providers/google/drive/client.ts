import { SluiceError } from '../../../../common/errors.ts';
import { msg } from '../../../../common/message.ts';
import { redirectTarget } from '../../../net/http/redirects.ts';
import type { Reply } from '../../../net/http/request.ts';
import { HttpSession } from '../../../net/http/session.ts';
import type { Network } from '../../../net/network.ts';
import type { Address } from '../../../net/source.ts';
import type { Tokens } from '../../accounts/tokens.ts';
import { textOf } from '../../replies.ts';
import type { DriveLink } from '../links.ts';
import { isGoogle, routed } from '../origin.ts';
import { checkThrottling } from '../throttling.ts';
import { apiError, reasonOf } from './errors.ts';

/** The API, and the host of its `exportLinks`. No other gets a token. */
const TOKEN_HOST = /^(www\.googleapis|docs\.google)\.com$/;

export type Keyed = Pick<DriveLink, 'id' | 'resourceKey'>;

export const apiUrl = (path: string, query: Record<string, string>): URL =>
  new URL(`https://www.googleapis.com/drive/v3/${path}?${new URLSearchParams(query)}`);

/** The Drive API as one account. */
export class DriveClient {
  readonly account: string;
  readonly #tokens: Tokens;
  readonly #network: Network;

  constructor(account: string, tokens: Tokens, network: Network) {
    this.account = account;
    this.#tokens = tokens;
    this.#network = network;
  }

  async address(url: URL, about?: Keyed): Promise<Address> {
    if (!isGoogle(url, TOKEN_HOST))
      throw new SluiceError('bad-redirect', msg`Google Drive named an address outside its API, which gets no token.`);
    const keys = about?.resourceKey ? { 'x-goog-drive-resource-keys': `${about.id}/${about.resourceKey}` } : undefined;
    return { url: routed(url).href, headers: { authorization: `Bearer ${await this.#tokens.get()}`, ...keys } };
  }

  /** Follows redirects, and has a request repeated with a new token if its own has expired. */
  async review(reply: Reply): Promise<URL | 'again' | undefined> {
    await checkThrottling(reply);
    const token = reply.requestHeaders.authorization?.replace('Bearer ', '');
    if (token && reply.status === 401) {
      this.#tokens.rejected(token);
      return 'again';
    }
    if (token) this.#tokens.accepted();
    const target = redirectTarget(reply);
    return target && routed(target);
  }

  /** Throws a `RetryableError` where another try may help. */
  async get<Result>(url: URL, signal: AbortSignal, about?: Keyed): Promise<Result> {
    const source = {
      link: url.href,
      address: () => this.address(url, about),
      review: (reply: Reply) => this.review(reply),
    };
    const reply = await new HttpSession(source, this.#network).get({ signal });
    if (reply.status !== 200) throw apiError(reply, await reasonOf(reply));
    const text = await textOf(reply);
    try {
      return JSON.parse(text);
    } catch {
      throw new SluiceError(
        'bad-reply',
        msg`Google Drive's answer was not JSON. A sign-in page of the network may be in the way.`,
      );
    }
  }
}
