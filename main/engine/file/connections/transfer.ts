import { setMaxListeners } from 'node:events';
import type { ConnectionView } from '../../../../common/downloads.ts';
import { SluiceError } from '../../../../common/errors.ts';
import { countOf } from '../../../../common/format.ts';
import { MiB } from '../../../../common/limits.ts';
import { RangeSet } from '../../../../common/range-set.ts';
import { RangePastEndError, RetryableError, SilenceError } from '../../../net/retry/retryable-error.ts';
import { Checkpoints } from '../../disk/checkpoints.ts';
import type { PartFile } from '../../disk/part-file.ts';
import { askFor, type CheckedResponse } from '../../transports/http/http-transport.ts';
import type { Context } from '../context.ts';
import type { FirstResponse } from '../first-response.ts';
import { type Lease, Ledger } from '../ledger/ledger.ts';
import { PieceBoundaries } from '../version/piece-boundaries.ts';
import { ResponseCheck } from '../version/response-check.ts';
import { Connection } from './connection.ts';
import { ConnectionCount } from './connection-count.ts';
import { ConnectionRates } from './connection-rates.ts';
import { LocalBottleneck } from './local-bottleneck.ts';
import { MirrorSet, type Primary } from './mirror-set.ts';
import { receive, type Sink } from './receive.ts';

const TICK_MS = 25;
/** Tries for a range, or for our version of the file, before the link is looked at afresh. */
const MOST_MISSES = 6;
/** One shared reason, because the default builds a stack trace for every abort. */
const DROPPED = new Error('The connection is no longer needed');

/** `reopen`: the file seems to have changed, or the server no longer gives ranges. */
export type TransferResult = 'complete' | 'reopen';

export interface TransferOptions {
  primary: Primary;
  first?: FirstResponse;
  isSingle: boolean;
  /** Nodes of this host serve different versions, and only ours is wanted. */
  isPinned: boolean;
}

/** Fills a part file over as many connections as help. */
export class Transfer {
  readonly ledger: Ledger;
  readonly boundaries: PieceBoundaries;
  readonly #context: Context;
  readonly #part: PartFile;
  readonly #options: TransferOptions;
  readonly #connections = new Set<Connection>();
  readonly #rates = new ConnectionRates(this.#connections);
  readonly #mirrors: MirrorSet;
  readonly #check: ResponseCheck;
  readonly #checkpoints: Checkpoints;
  readonly #bottleneck: LocalBottleneck;
  readonly #sink: Sink;
  readonly #over = new AbortController();
  #count: ConnectionCount | undefined;
  #settle: (ending: TransferResult | Promise<TransferResult>) => void = () => {};
  #seenBytes: number;
  #misses = 0;
  /** Whether the link has given a range. Without an opening it has just done so, for the samples. */
  #hasGivenRange: boolean;
  /** Where the last reply ended in good form. */
  #replyEndedAt: number | undefined;

  constructor(context: Context, part: PartFile, options: TransferOptions) {
    const { clock } = context.engine;
    this.#context = context;
    this.#part = part;
    this.#options = options;
    const size = part.facts.identity.size ?? Number.POSITIVE_INFINITY;
    this.ledger = new Ledger(size, part.writer.written.list(), (lease) => this.#revoked(lease));
    this.#seenBytes = this.ledger.receivedBytes;
    this.#mirrors = new MirrorSet(context, options.primary, part.facts, this.#connections);
    this.boundaries = new PieceBoundaries(part.facts, this.ledger.received());
    this.#check = new ResponseCheck(part.facts, this.boundaries);
    this.#checkpoints = new Checkpoints(part, clock, (error) => this.#fail(error));
    this.#hasGivenRange = !options.first;
    this.#bottleneck = new LocalBottleneck(clock);
    const { ledger, boundaries } = this;
    const backlog = (): Promise<void> | undefined => this.#bottleneck.waitsFor(this.#checkpoints.backlog());
    const unprovenRanges = new RangeSet(part.facts.unproven);
    const unproven = (start: number, end: number): void => {
      unprovenRanges.add(start, end);
      part.facts.unproven = unprovenRanges.list();
    };
    this.#sink = { ledger, boundaries, unproven, writer: part.writer, throttle: context.throttle, clock, backlog };
  }

  connectionViews(): ConnectionView[] {
    return [...this.#connections]
      .filter(({ answeredAt }) => answeredAt !== undefined)
      .map((connection) => ({
        host: new URL(connection.mirror.endpoint.origin).host,
        position: connection.lease.position,
        end: Number.isFinite(connection.lease.end) ? connection.lease.end : connection.lease.position,
        speed: Math.round(connection.rate(this.#now(), 2000)),
      }));
  }

  async run(): Promise<TransferResult> {
    const { signal } = this.#context;
    setMaxListeners(0, this.#over.signal);
    const abort = (): void => this.#fail(signal.reason);
    const ended = new Promise<TransferResult>((resolve) => {
      this.#settle = resolve;
    });
    const ticker = setInterval(() => this.#guarded(() => this.#tick()), TICK_MS);
    signal.addEventListener('abort', abort);
    this.#guarded(() => this.#begin());
    try {
      return await ended;
    } finally {
      clearInterval(ticker);
      signal.removeEventListener('abort', abort);
      if (this.ledger.receivedBytes > this.#seenBytes && this.#part.facts.resumable) this.#context.retries.progressed();
      await this.#checkpoints.settle();
    }
  }

  #begin(): void {
    const { first } = this.#options;
    this.#context.signal.throwIfAborted();
    const lease = first && this.ledger.lend();
    if (first && lease) {
      const connection = new Connection(this.#mirrors.primary, lease, first.slot, this.#now());
      this.#connections.add(connection);
      void this.#serve(connection, first);
    }
    if (this.#canSplit()) this.#mirrors.addMirrors(this.#over.signal, () => this.#makeRoom());
    this.#fill();
  }

  #tick(): void {
    const { owner, note } = this.#context;
    const now = this.#now();
    const received = this.ledger.receivedBytes;
    if (received > this.#seenBytes) this.#progressed();
    this.#checkpoints.tick(received);
    this.#rates.update(now);
    this.#mirrors.measure((connection) => this.#rates.rateOf(connection, now));

    this.#bottleneck.tick();
    const isHeld = this.#isHeld();
    const live = [...this.#connections].filter(({ answeredAt }) => answeredAt !== undefined).length;
    this.#watchSilence(now, live);
    if (this.#count) this.#count.ceiling = owner.ceiling;
    this.#count?.observe({
      now,
      received,
      live,
      isHeld: isHeld || this.#bottleneck.isBusy,
      windowMs: this.#rates.windowMs,
    });

    if (!isHeld && this.#mirrors.primary.isDependable) {
      for (const laggard of this.#rates.laggards(now)) this.#replace(laggard);
    }
    while (this.#connections.size > this.#target()) this.#drop(this.#rates.leastUseful(now));
    this.#drop([...this.#connections].findLast(({ slot }) => slot.gate.isOverShare(owner)));
    const admits = this.#options.isSingle ? undefined : this.#mirrors.primaryGate.admits;
    if (admits) note(`The server allows ${countOf(admits, 'connection')}.`);
    this.#fill();
  }

  /** Replaces silent connections where a new one can be counted on. Others stay, and `#fill` races them. */
  #watchSilence(now: number, live: number): void {
    const { retries } = this.#context;
    const silent = this.#silent(now);
    if (live > silent.filter(({ answeredAt }) => answeredAt !== undefined).length) retries.stopWaiting();
    else if (silent.length > 0 && !retries.isWaiting)
      retries.wait({ code: 'network', message: 'The server is sending nothing. Still waiting.' });
    for (const connection of silent) {
      const { mirror, answeredAt } = connection;
      const silentMs = connection.silentMs(now);
      const isSpare = answeredAt === undefined && connection !== silent[0];
      const mayBeLastChance =
        !mirror.isDependable && !mirror.isFull && (mirror.takesNoRequests || silentMs < retries.longestSilenceMs / 2);
      if (!this.#part.facts.resumable || (mayBeLastChance && !isSpare)) continue;
      this.#failed(connection, new SilenceError('The server stopped sending.', silentMs));
      this.#drop(connection);
    }
  }

  #silent(now: number): Connection[] {
    const { longestSilenceMs } = this.#context.retries;
    return [...this.#connections].filter((one) => one.silentMs(now) > one.mirror.silenceLimitMs(longestSilenceMs));
  }

  /** Starts connections up to the target. All are planned before any asks, so that each asks for its final range. */
  #fill(): void {
    // Here and not in the tick, which a fast transfer may never see.
    if (!this.#part.facts.resumable && this.ledger.receivedBytes > MiB)
      this.#context.note('The server cannot resume this file, so a pause starts it over.');
    if (this.ledger.isComplete) this.#end('complete');
    if (this.#over.signal.aborted) return;
    const now = this.#now();
    const planned: Connection[] = [];
    while (this.#connections.size < this.#target()) {
      const stalled = this.#silent(now).find(({ lease, remaining }) => !lease.rival && remaining > 0);
      // A request beside a silent connection may be one more than the ceiling.
      const offer = this.#mirrors.offer(now, stalled && { ceiling: this.#context.owner.ceiling + 1 });
      if (!offer) break;
      const lease = stalled
        ? this.ledger.race(stalled.lease)
        : (this.ledger.lend() ?? (this.#isHeld() && this.#connections.size > 0 ? undefined : this.#steal(now)));
      if (!lease) {
        offer.slot.gate.release(offer.slot);
        break;
      }
      const connection = new Connection(offer.mirror, lease, offer.slot, now);
      this.#connections.add(connection);
      planned.push(connection);
    }
    for (const connection of planned) if (this.#connections.has(connection)) void this.#serve(connection);
  }

  #steal(now: number): Lease | undefined {
    const found = this.#rates.victim(now);
    if (!found) return undefined;
    const { lease } = found.victim;
    return found.kept === 0 ? this.ledger.race(lease) : this.ledger.split(lease, lease.position + found.kept);
  }

  async #serve(connection: Connection, opened?: CheckedResponse): Promise<void> {
    const { mirror, lease, stop } = connection;
    const isLink = mirror.endpoint === this.#context.link;
    let answer = opened;
    const close = (): void => answer?.reply.body.close();
    stop.signal.addEventListener('abort', close);
    try {
      const ask = {
        start: lease.position,
        end: lease.end,
        signal: stop.signal,
        silenceMs: this.#context.retries.longestSilenceMs,
      };
      answer ??= await askFor(mirror.endpoint, ask, this.#part.facts);
      stop.signal.throwIfAborted();
      const isProven = this.#check.admit(answer, connection, { isFirst: answer === opened, isLink });
      this.#hasGivenRange ||= isLink && answer.extent.isRange;
      this.#answered(connection, answer);
      await receive(connection, answer, this.#sink, isProven);
      this.#replyEndedAt = lease.position;
      this.#rates.noteEnded(connection, this.#now());
    } catch (error) {
      if (!stop.signal.aborted) this.#guarded(() => this.#failed(connection, error));
    }
    close();
    this.#drop(connection);
    this.#guarded(() => this.#fill());
  }

  #answered(connection: Connection, { reply, extent }: CheckedResponse): void {
    const { owner, throttle } = this.#context;
    const now = this.#now();
    connection.answered(now);
    this.#rates.noteSetup(reply.setupMs);
    this.#part.facts.resumable ||= extent.isRange;
    this.#misses = 0;
    connection.mirror.succeeded();
    const remaining = this.ledger.size - this.ledger.receivedBytes;
    const start = { now, ceiling: owner.ceiling, remaining, setupMs: reply.setupMs, isLimited: throttle.isSet };
    this.#count ??= new ConnectionCount(start);
  }

  /** Throws if the download cannot go on. */
  #failed(connection: Connection, error: unknown): void {
    const { mirror, lease } = connection;
    const isForeign = error instanceof RetryableError && error.kind === 'other-version';
    if (
      mirror !== this.#mirrors.primary &&
      error instanceof SluiceError &&
      (isForeign || !(error instanceof RetryableError))
    ) {
      this.#mirrors.dismiss(mirror, error.message);
    } else if (!(error instanceof RetryableError)) {
      throw error;
    } else if (this.#showsEnd(error, lease.position)) {
      this.ledger.endAt(lease.position);
    } else if (error instanceof SilenceError && error.silentMs >= this.#context.retries.longestSilenceMs) {
      this.#backOff(connection, error);
    } else if (
      (isForeign && !this.#options.isPinned) ||
      (!this.#part.facts.resumable && this.#connections.size === 1)
    ) {
      this.#end('reopen');
    } else if (lease.position > lease.start) {
      mirror.wasCut(lease.position - lease.start, connection.askedAt, this.#now());
      this.#progressed();
    } else if (!connection.slot.gate.refused(connection.slot, error)) {
      this.#backOff(connection, error);
    }
  }

  /** A lone 416 may be a glitch, so it ends a file of unknown size only with that size, or where a whole reply ended. */
  #showsEnd(failure: RetryableError, position: number): boolean {
    if (!(failure instanceof RangePastEndError) || this.ledger.size !== Number.POSITIVE_INFINITY) return false;
    return position === (failure.size ?? this.#replyEndedAt);
  }

  /** While other connections deliver, a failure only slows the opening of new ones. */
  #backOff({ mirror, askedAt }: Connection, failure: RetryableError): void {
    const now = this.#now();
    mirror.failed(failure, askedAt, now);
    // It advertised ranges, and has never given one. A server that refused the first may do so with any status.
    const refusesRange = failure.kind === 'no-ranges' || (this.#options.first?.wasPlain && failure.kind !== 'busy');
    if (refusesRange && mirror === this.#mirrors.primary && mirror.failures > 2 && !this.#hasGivenRange)
      this.#part.facts.resumable = false;
    if (this.#connections.size > 1 || this.#mirrors.hasFreshAlternative(mirror)) return;
    const isMiss = failure.kind === 'other-version' || failure.kind === 'no-ranges';
    mirror.readyAt = isMiss ? now : now + this.#context.retries.failed(failure);
    if (!this.#part.facts.resumable || (isMiss && ++this.#misses >= MOST_MISSES)) this.#end('reopen');
  }

  #progressed(): void {
    this.#seenBytes = this.ledger.receivedBytes;
    this.#context.retries.progressed();
  }

  #replace(laggard: Connection): void {
    // One that never answered may sit in a server's queue, where asking again at once would not help.
    if (laggard.answeredAt === undefined) {
      if (this.#connections.size === 1) return;
      laggard.mirror.failed(new RetryableError('silent', 'network', 'No answer.'), laggard.askedAt, this.#now());
    }
    this.#drop(laggard);
  }

  /** A mirror that has just been proven needs a connection to show its speed. */
  #makeRoom(): void {
    if (this.#connections.size >= this.#target()) this.#drop(this.#rates.leastUseful(this.#now()));
  }

  #revoked(lease: Lease): void {
    this.#drop([...this.#connections].find((connection) => connection.lease === lease));
  }

  #drop(connection: Connection | undefined): void {
    if (!connection || !this.#connections.delete(connection)) return;
    const wasLast = this.#connections.size === 0;
    this.ledger.release(connection.lease);
    connection.slot.gate.release(connection.slot);
    connection.stop.abort(DROPPED);
    // Rests that were meant for extra connections must not hold up the only one.
    if (wasLast && connection.lease.position > connection.lease.start) this.#mirrors.wake();
  }

  #isHeld(): boolean {
    return this.#context.throttle.isHolding || this.#bottleneck.isHolding;
  }

  #target(): number {
    const usual = this.#canSplit() ? (this.#count?.target ?? 1) : 1;
    const needsRival = this.#part.facts.resumable && this.#silent(this.#now()).length > 0;
    return needsRival ? Math.max(2, usual) : usual;
  }

  #canSplit(): boolean {
    return !this.#options.isSingle && this.#part.facts.resumable && this.ledger.size !== Number.POSITIVE_INFINITY;
  }

  #end(ending: TransferResult | Promise<TransferResult>): void {
    this.#settle(ending);
    this.#over.abort(DROPPED);
    for (const connection of this.#connections) this.#drop(connection);
  }

  #fail(error: unknown): void {
    if (!this.#over.signal.aborted) this.#end(Promise.reject(error));
  }

  #guarded(work: () => void): void {
    try {
      if (!this.#over.signal.aborted) work();
    } catch (error) {
      this.#fail(error);
    }
  }

  #now(): number {
    return this.#context.engine.clock.now();
  }
}
