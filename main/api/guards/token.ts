import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { isCrossSite, isForwarded } from './origin.ts';

const MOST_FAILURES = 10;
export const LOCKOUT_SECONDS = 60;
const MOST_REMEMBERED = 10_000;

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

export const unauthorized = (): SluiceError =>
  new SluiceError('unauthorized', msg`Send the token as "Authorization: Bearer TOKEN", or log in.`);

/** Compares tokens in constant time, and stops listening to whoever keeps guessing. */
export class TokenCheck {
  readonly #expected: Buffer;
  /** Only different tokens count, because a client that keeps sending an old one is not guessing. */
  readonly #failures = new Map<string, { guesses: Set<string>; until: number }>();
  readonly #acceptedAddresses = new Set<string | undefined>();

  constructor(token: string) {
    // Digests have one length, so not even the token's length shows in the time taken.
    this.#expected = digest(token);
  }

  /** Whether the right token has come from this request's address, and not through a proxy that others share. */
  hasAccepted(request: IncomingMessage): boolean {
    return !isForwarded(request) && this.#acceptedAddresses.has(request.socket.remoteAddress);
  }

  require(given: string | undefined, request: IncomingMessage): void {
    if (!given) throw unauthorized();
    // Web pages are counted apart, so that one cannot lock the user's own clients out.
    const who = `${request.socket.remoteAddress} ${isCrossSite(request)}`;
    const now = Date.now();
    const known = this.#failures.get(who);
    const guesses = known && now < known.until ? known.guesses : new Set<string>();
    if (guesses.size >= MOST_FAILURES) {
      throw new SluiceError('too-many-attempts', msg`Too many wrong tokens. Wait a minute, then try again.`);
    }
    const hash = digest(given);
    if (timingSafeEqual(hash, this.#expected)) {
      if (this.#acceptedAddresses.size < MOST_REMEMBERED) this.#acceptedAddresses.add(request.socket.remoteAddress);
      return;
    }
    const guess = hash.toString('base64');
    if (!guesses.has(guess)) {
      this.#failures.delete(who);
      this.#failures.set(who, { guesses: guesses.add(guess), until: now + LOCKOUT_SECONDS * 1000 });
    }
    if (this.#failures.size > MOST_REMEMBERED) this.#failures.delete(this.#failures.keys().next().value as string);
    throw new SluiceError('unauthorized', msg`The token is wrong.`);
  }
}
