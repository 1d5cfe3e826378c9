import type { Problem } from '../../../common/errors.ts';
import type { Timing } from '../engine.ts';
import type { Fault } from '../fault.ts';
import { SILENCE_MS } from '../http/body.ts';
import { nextTry } from '../policy/retry.ts';

/** For a server that builds the file before it answers, and so never met the usual limit. */
const SLOW_SERVER_MS = 60_000;

/** One download's run of failures. Any progress ends it. */
export class Patience {
  hasWorked = false;
  readonly #timing: Timing;
  readonly #onWaiting: (problem: Problem | null) => void;
  #failures = 0;
  #silences = 0;
  #since = 0;
  #refusedSince: number | undefined;
  #isWaiting = false;

  constructor(timing: Timing, onWaiting: (problem: Problem | null) => void) {
    this.#timing = timing;
    this.#onWaiting = onWaiting;
  }

  get headersTimeoutMs(): number {
    return this.#silences >= 3 && !this.hasWorked ? SLOW_SERVER_MS : SILENCE_MS;
  }

  /** Returns how long to wait before the next try, or throws the error that ends the download. */
  failed(fault: Fault): number {
    const { clock, giveUpMs, isOnline } = this.#timing;
    const now = clock.now();
    if (this.#failures++ === 0) this.#since = now - (fault.kind === 'silent' ? SILENCE_MS : 0);
    if (fault.kind === 'silent') this.#silences++;
    this.#refusedSince = fault.isRefusal ? (this.#refusedSince ?? now) : undefined;
    const next = nextTry(fault, {
      failures: this.#failures,
      elapsedMs: now - this.#since,
      refusedMs: now - (this.#refusedSince ?? now),
      hasWorked: this.hasWorked,
      isOnline: isOnline(),
      giveUpMs,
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
    this.#failures = this.#silences = 0;
    this.#refusedSince = undefined;
    this.stopWaiting();
  }
}
