import type { Problem } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import type { Clock } from '../clock.ts';
import { type RetryableError, SilenceError } from './retryable-error.ts';
import { nextTry } from './rules.ts';
import type { RetryPolicy } from './with-retries.ts';

/** How long requests wait, and for what. */
export interface Timing {
  clock: Clock;
  /** How long work goes without progress before it fails. */
  giveUpMs: number;
  /** Tells the user how to change that time. */
  giveUpAdvice?: string;
  /** How long a silent request is kept when no other can take its place. */
  longestSilenceMs: number;
  isOnline(): boolean;
}

/** One download's run of failures. Any progress ends it. */
export class RetryTracker implements RetryPolicy {
  hasWorked = false;
  readonly #timing: Timing;
  readonly #onWaiting: (problem: Problem | null) => void;
  #failures = 0;
  #progressedAt = Number.NEGATIVE_INFINITY;
  #since = 0;
  #refusedSince: number | undefined;
  #isWaiting = false;

  constructor(timing: Timing, onWaiting: (problem: Problem | null) => void) {
    this.#timing = timing;
    this.#onWaiting = onWaiting;
  }

  get isWaiting(): boolean {
    return this.#isWaiting;
  }

  get longestSilenceMs(): number {
    return this.#timing.longestSilenceMs;
  }

  /** Returns how long to wait before the next try, or throws the error that ends the download. */
  failed(failure: RetryableError): number {
    const { clock, giveUpMs, giveUpAdvice, longestSilenceMs, isOnline } = this.#timing;
    const now = clock.now();
    if (this.#failures++ === 0) this.#since = now;
    // Silence is time without progress, unless another connection has delivered meanwhile.
    if (failure instanceof SilenceError && now - this.#progressedAt > failure.silentMs / 2)
      this.#since = Math.min(this.#since, now - failure.silentMs - 1);
    this.#refusedSince = failure.isRefusal ? (this.#refusedSince ?? now) : undefined;
    const next = nextTry(failure, {
      failures: this.#failures,
      elapsedMs: now - this.#since,
      refusedMs: now - (this.#refusedSince ?? now),
      hasWorked: this.hasWorked,
      isOnline: isOnline(),
      giveUpMs,
      giveUpAdvice,
      longestSilenceMs,
    });
    if (typeof next !== 'number') throw next;
    // One quick retry is not worth a flicker.
    if (this.#failures > 1 || next > 1000) this.wait({ code: failure.code, ...msg`${failure} Trying again.` });
    return next;
  }

  wait(problem: Problem): void {
    this.#isWaiting = true;
    this.#onWaiting(problem);
  }

  stopWaiting(): void {
    if (this.#isWaiting) this.#onWaiting(null);
    this.#isWaiting = false;
  }

  progressed(): void {
    this.#failures = 0;
    this.#progressedAt = this.#timing.clock.now();
    this.#refusedSince = undefined;
    this.stopWaiting();
  }
}
