import type { RetryableError } from '../../net/retry/retryable-error.ts';

const FIRST_PROBE_MS = 3000;
const LONGEST_PROBE_MS = 60_000;
const PROBE_STEP_MS = 1000;

/** Learns from a host's refusals how many connections it admits, and when it wants none. */
export class HostLimit {
  #cap = Number.POSITIVE_INFINITY;
  #closedUntil = Number.NEGATIVE_INFINITY;
  /** The most connections that were served at once. A refusal below that is not about their number. */
  #proven = 0;
  #probe = { at: 0, step: 1, pauseMs: FIRST_PROBE_MS };

  get cap(): number {
    return this.#cap;
  }

  /** False while the cap is being raised to see whether the host admits more. */
  get isSettled(): boolean {
    return this.#probe.step === 1;
  }

  isClosed(now: number): boolean {
    return now < this.#closedUntil;
  }

  /** Raises a cap that has been reached, when it is time to try for more. */
  probe(open: number, now: number): void {
    if (open < this.#cap || now < this.#probe.at) return;
    this.#cap += this.#probe.step;
    this.#probe = { ...this.#probe, at: now + PROBE_STEP_MS, step: this.#probe.step * 2 };
  }

  served(atOnce: number): void {
    this.#proven = Math.max(this.#proven, atOnce);
  }

  /** Returns whether the refused request was merely one connection too many. */
  refused(failure: RetryableError, others: { open: number; answered: number }, now: number): boolean {
    const hasCompany = failure.kind === 'busy' ? others.open > 0 : others.answered > 0;
    if (hasCompany && others.open >= this.#proven) {
      const pauseMs = Math.min(LONGEST_PROBE_MS, this.#probe.pauseMs * (this.isSettled ? 1 : 2));
      this.#cap = Math.min(this.#cap, others.open);
      this.#probe = { at: now + Math.max(pauseMs, failure.retryAfterMs), step: 1, pauseMs };
      return true;
    }
    // The server may not yet have seen an earlier connection close, or its limit may have dropped.
    this.#proven = Math.max(0, this.#proven - 1);
    if (!hasCompany && failure.kind === 'network') this.#cap = Number.POSITIVE_INFINITY;
    this.#closedUntil = Math.max(this.#closedUntil, now + Math.min(failure.retryAfterMs, LONGEST_PROBE_MS));
    return false;
  }
}
