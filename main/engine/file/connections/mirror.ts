import { type RetryableError, SilenceError } from '../../../net/retry/retryable-error.ts';
import { backoffMs, silenceLimitMs } from '../../../net/retry/rules.ts';
import type { Endpoint } from '../../transports/endpoint.ts';
import type { FileIdentity } from '../../transports/transport.ts';

const LONGEST_BACKOFF_MS = 8000;
/** A cut sooner than this after the request is the server's habit, and not an accident. */
const EARLY_CUT_MS = 1000;
/** Each early cut delays new connections by at least `leastMs`, and by up to `mostMs` for under `bytes`. */
const CUT_DELAY = { leastMs: 60, mostMs: 1000, bytes: 4096, totalMs: 3000 };

/** The link or one of its mirrors during a transfer: which version it serves, and how its new connections have fared. */
export class Mirror {
  readonly endpoint: Endpoint;
  readonly identity: FileIdentity;
  /** Bytes a second on one of its connections, when last seen. */
  rate: number | undefined;
  readyAt = Number.NEGATIVE_INFINITY;
  failures = 0;
  #answers = 0;
  #silences = 0;
  #cutsDelayUntil = Number.NEGATIVE_INFINITY;
  #failedAt = Number.NEGATIVE_INFINITY;
  #lastFailure: RetryableError | undefined;

  constructor(endpoint: Endpoint, identity: FileIdentity) {
    this.endpoint = endpoint;
    this.identity = identity;
  }

  /** A reply that is flowing may then be the last that the link gives. */
  get takesNoRequests(): boolean {
    const kind = this.#lastFailure?.kind;
    return this.failures > 1 && (kind === 'denied' || kind === 'page' || kind === 'no-ranges');
  }

  /** Whether a dropped connection can be counted on to come back. A link may work only once. */
  get isDependable(): boolean {
    return this.#answers > 1 && !this.takesNoRequests;
  }

  /** It has refused a connection as one too many, so it would take a new one in the place of an old one. */
  get isFull(): boolean {
    return this.failures > 0 && this.#lastFailure?.kind === 'busy';
  }

  isReady(now: number): boolean {
    return now >= this.readyAt && now >= this.#cutsDelayUntil;
  }

  /** Doubles with each request that met it, so that a server slower than any limit is heard in the end. */
  silenceLimitMs(longestSilenceMs: number): number {
    return silenceLimitMs(this.endpoint.setupMs, longestSilenceMs) * 2 ** this.#silences;
  }

  /** A reply broke off after bringing `bytes`. Progress of a few bytes must not become a flood of requests. */
  wasCut(bytes: number, askedAt: number, now: number): void {
    const { leastMs, mostMs, totalMs } = CUT_DELAY;
    if (now - askedAt >= EARLY_CUT_MS) return;
    const delayMs = Math.min(mostMs, Math.max(leastMs, (mostMs * CUT_DELAY.bytes) / bytes));
    this.#cutsDelayUntil = Math.min(now + totalMs, Math.max(this.#cutsDelayUntil, askedAt) + delayMs);
  }

  succeeded(): void {
    this.#silences = 0;
    this.#answers++;
    this.failures = 0;
    this.readyAt = Number.NEGATIVE_INFINITY;
  }

  /** Requests that were sent together fail together, and count once. */
  failed(failure: RetryableError, askedAt: number, now: number): void {
    this.#lastFailure = failure;
    if (askedAt < this.#failedAt) return;
    this.#failedAt = now;
    if (failure instanceof SilenceError) this.#silences++;
    // The first failure is often one bad connection, which a new one mends at once.
    this.readyAt = this.failures++ === 0 ? now : now + backoffMs(this.failures - 1, LONGEST_BACKOFF_MS);
  }
}
