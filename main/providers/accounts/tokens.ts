import { msg } from '../../../common/message.ts';
import { RetryableError } from '../../net/retry/retryable-error.ts';
import type { AccessToken } from './authority.ts';

const MOST_REJECTIONS = 2;

/** One account's access token, refreshed once for everyone who needs it. */
export class Tokens {
  readonly #refresh: () => Promise<AccessToken>;
  #current: AccessToken | undefined;
  #refreshing: Promise<AccessToken> | undefined;
  #rejections = 0;

  constructor(refresh: () => Promise<AccessToken>) {
    this.#refresh = refresh;
  }

  set(token: AccessToken): void {
    this.#current = token;
  }

  async get(): Promise<string> {
    if (this.#current && Date.now() < this.#current.expiresAt) return this.#current.value;
    this.#refreshing ??= this.#refresh().finally(() => {
      this.#refreshing = undefined;
    });
    this.#current = await this.#refreshing;
    return this.#current.value;
  }

  accepted(): void {
    this.#rejections = 0;
  }

  /** A reply said 401 to this token. Replies to one that has already been replaced cause no second refresh. */
  rejected(value: string): void {
    if (value !== this.#current?.value) return;
    this.#current = undefined;
    if (++this.#rejections <= MOST_REJECTIONS) return;
    this.#rejections = 0;
    throw new RetryableError(
      'denied',
      'access-denied',
      msg`The service refuses even a fresh token. Sign out and sign in again.`,
    );
  }
}
