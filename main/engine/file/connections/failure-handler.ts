import { SluiceError } from '../../../../common/errors.ts';
import { RangePastEndError, RetryableError, SilenceError } from '../../../net/retry/retryable-error.ts';
import { trace, tracedError } from '../../../net/trace.ts';
import type { PartFacts } from '../../disk/sidecar.ts';
import type { Extent } from '../../transports/transport.ts';
import type { Context } from '../context.ts';
import type { FirstResponse } from '../first-response.ts';
import type { Connection } from './connection.ts';
import type { ConnectionPool } from './connection-pool.ts';

/** Tries for a range, or for our version of the file, before the link is looked at afresh. */
const MOST_MISSES = 6;

/** Decides what a failed connection means: try again, back off, drop a mirror, or look at the link afresh. */
export class FailureHandler {
  readonly #context: Context;
  readonly #pool: ConnectionPool;
  readonly #facts: PartFacts;
  readonly #options: { first?: FirstResponse; isPinned: boolean };
  #misses = 0;
  /** Whether the link has given a range. Without a first response it has just done so, for the samples. */
  #hasGivenRange: boolean;
  /** Where the last response ended in good form. */
  #responseEndedAt: number | undefined;

  constructor(
    context: Context,
    pool: ConnectionPool,
    facts: PartFacts,
    options: { first?: FirstResponse; isPinned: boolean },
  ) {
    this.#context = context;
    this.#pool = pool;
    this.#facts = facts;
    this.#options = options;
    this.#hasGivenRange = !options.first;
  }

  answered({ mirror }: Connection, { isRange }: Extent): void {
    this.#hasGivenRange ||= isRange && mirror.endpoint === this.#context.link;
    this.#facts.resumable ||= isRange;
    this.#misses = 0;
    mirror.succeeded();
  }

  ended({ lease }: Connection): void {
    this.#responseEndedAt = lease.position;
  }

  /** Returns `reopen` if this transfer cannot go on, and throws if the download cannot. */
  failed(connection: Connection, error: unknown): 'reopen' | undefined {
    const { mirror, lease, slot, askedAt } = connection;
    const { mirrors, ledger } = this.#pool;
    const { engine, retries } = this.#context;
    const isOtherVersion = error instanceof RetryableError && error.kind === 'other-version';
    trace(() => `The connection at byte ${lease.position} failed. ${tracedError(error)}`);
    if (
      mirror !== mirrors.primary &&
      error instanceof SluiceError &&
      (isOtherVersion || !(error instanceof RetryableError))
    ) {
      mirrors.dismiss(mirror, error);
    } else if (!(error instanceof RetryableError)) {
      throw error;
    } else if (this.#showsEnd(error, lease.position)) {
      ledger.endAt(lease.position);
    } else if (error instanceof SilenceError && error.silentMs >= retries.longestSilenceMs) {
      return this.#backOff(connection, error);
    } else if ((isOtherVersion && !this.#options.isPinned) || (!this.#facts.resumable && this.#pool.size === 1)) {
      return 'reopen';
    } else if (lease.position > lease.start) {
      mirror.wasCut(lease.position - lease.start, askedAt, engine.clock.now());
      retries.progressed();
    } else if (!slot.gate.refused(slot, error)) {
      return this.#backOff(connection, error);
    }
    return undefined;
  }

  /** A lone refusal may be a glitch, so it ends a file of unknown size only with that size, or where a response ended. */
  #showsEnd(error: RetryableError, position: number): boolean {
    if (!(error instanceof RangePastEndError) || this.#pool.ledger.size !== Number.POSITIVE_INFINITY) return false;
    return position === (error.size ?? this.#responseEndedAt);
  }

  /** While other connections deliver, a failure only slows the opening of new ones. */
  #backOff({ mirror, askedAt }: Connection, error: RetryableError): 'reopen' | undefined {
    const { mirrors } = this.#pool;
    const now = this.#context.engine.clock.now();
    mirror.failed(error, askedAt, now);
    // It advertised ranges, and has never given one. A server that refused the first may do so with any error.
    const refusesRange = error.kind === 'no-ranges' || (this.#options.first?.wasPlain && error.kind !== 'busy');
    if (refusesRange && mirror === mirrors.primary && mirror.failures > 2 && !this.#hasGivenRange)
      this.#facts.resumable = false;
    if (this.#pool.size > 1 || mirrors.hasFreshAlternative(mirror)) return undefined;
    const isMiss = error.kind === 'other-version' || error.kind === 'no-ranges';
    mirror.readyAt = isMiss ? now : now + this.#context.retries.failed(error);
    return !this.#facts.resumable || (isMiss && ++this.#misses >= MOST_MISSES) ? 'reopen' : undefined;
  }
}
