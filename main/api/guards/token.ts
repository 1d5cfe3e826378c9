import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { SluiceError } from '../../../common/errors.ts';
import { isCrossSite } from './origin.ts';

const MOST_FAILURES = 10;
export const LOCKOUT_SECONDS = 60;
const MOST_REMEMBERED = 10_000;

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

export const unauthorized = (): SluiceError =>
  new SluiceError('unauthorized', 'Send the token as "Authorization: Bearer TOKEN", or log in.');

/** Compares tokens in constant time, and stops listening to whoever keeps guessing. */
export class TokenCheck {
  readonly #expected: Buffer;
  readonly #failures = new Map<string, { count: number; until: number }>();

  constructor(token: string) {
    // Digests have one length, so not even the token's length shows in the time taken.
    this.#expected = digest(token);
  }

  require(given: string | undefined, request: IncomingMessage): void {
    if (!given) throw unauthorized();
    // Web pages are counted apart, so that one cannot lock the user's own clients out.
    const who = `${request.socket.remoteAddress} ${isCrossSite(request)}`;
    const now = Date.now();
    const known = this.#failures.get(who);
    const count = known && now < known.until ? known.count : 0;
    if (count >= MOST_FAILURES) {
      throw new SluiceError('too-many-attempts', 'Too many wrong tokens. Wait a minute, then try again.');
    }
    if (timingSafeEqual(digest(given), this.#expected)) return;
    this.#failures.delete(who);
    this.#failures.set(who, { count: count + 1, until: now + LOCKOUT_SECONDS * 1000 });
    if (this.#failures.size > MOST_REMEMBERED) this.#failures.delete(this.#failures.keys().next().value as string);
    throw new SluiceError('unauthorized', 'The token is wrong.');
  }
}
