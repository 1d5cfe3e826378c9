import type { Problem } from '../../../common/errors.ts';
import type { Timing } from '../engine.ts';
import { type Fault, Silence } from '../fault.ts';
import { nextTry } from '../policy/retry.ts';

/** How long to go on with one request. */
export interface RetryPolicy {
  readonly longestSilenceMs: number;
  /** Returns how long to wait before the next try, or throws. */
  failed(fault: Fault): number;
}

/** One download's run of failures. Any progress ends it. */
export class Patience implements RetryPolicy {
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
  failed(fault: Fault): number {
    const { clock, giveUpMs, giveUpAdvice, longestSilenceMs, isOnline } = this.#timing;
    const now = clock.now();
    if (this.#failures++ === 0) this.#since = now;
    // Silence is time without progress, unless another connection has delivered meanwhile.
    if (fault instanceof Silence && now - this.#progressedAt > fault.silentMs / 2)
      this.#since = Math.min(this.#since, now - fault.silentMs - 1);
    this.#refusedSince = fault.isRefusal ? (this.#refusedSince ?? now) : undefined;
    const next = nextTry(fault, {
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
    if (this.#failures > 1 || next > 1000) this.wait({ code: fault.code, message: `${fault.message} Trying again.` });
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
