import { setMaxListeners } from 'node:events';
import type { ConnectionView } from '../../../../common/downloads.ts';
import { MiB } from '../../../../common/limits.ts';
import { msg } from '../../../../common/message.ts';
import { RangeSet } from '../../../../common/range-set.ts';
import { SilenceError } from '../../../net/retry/retryable-error.ts';
import { Checkpoints } from '../../disk/checkpoints.ts';
import type { PartFile } from '../../disk/part-file.ts';
import type { PartFacts } from '../../disk/sidecar.ts';
import type { CheckedResponse } from '../../transports/transport.ts';
import type { Context } from '../context.ts';
import type { FirstResponse } from '../first-response.ts';
import type { Ledger } from '../ledger/ledger.ts';
import { PieceBoundaries } from '../version/piece-boundaries.ts';
import { ResponseCheck } from '../version/response-check.ts';
import type { Connection } from './connection.ts';
import { ConnectionPool, DROPPED } from './connection-pool.ts';
import { FailureHandler } from './failure-handler.ts';
import type { Primary } from './mirror-set.ts';
import { RangeScheduler } from './range-scheduler.ts';
import type { Sink } from './receive.ts';
import { receive } from './receive.ts';
import { replaceable, silentConnections } from './silence.ts';

const TICK_MS = 25;

/** `reopen`: the file seems to have changed, or the server no longer gives ranges. */
export type TransferResult = 'complete' | 'reopen';

export interface TransferOptions {
  primary: Primary;
  first?: FirstResponse;
  isSingle: boolean;
  /** Nodes of this host serve different versions, and only ours is wanted. */
  isPinned: boolean;
}

/** Runs the connections that fill a part file. `RangeScheduler` says which, and `FailureHandler` what a failure means. */
export class Transfer {
  readonly ledger: Ledger;
  readonly boundaries: PieceBoundaries;
  readonly #context: Context;
  readonly #facts: PartFacts;
  readonly #first: FirstResponse | undefined;
  readonly #pool: ConnectionPool;
  readonly #scheduler: RangeScheduler;
  readonly #failures: FailureHandler;
  readonly #check: ResponseCheck;
  readonly #checkpoints: Checkpoints;
  readonly #sink: Sink;
  readonly #over = new AbortController();
  readonly #receivedAtStart: number;
  #settle: (result: TransferResult | Promise<TransferResult>) => void = () => {};
  #seenBytes: number;
  #views: ConnectionView[] = [];

  constructor(context: Context, part: PartFile, options: TransferOptions) {
    const { clock, seekPriority } = context.engine;
    const { facts, writer } = part;
    this.#context = context;
    this.#facts = facts;
    this.#first = options.first;
    this.#pool = new ConnectionPool(context, part, options.primary);
    this.#scheduler = new RangeScheduler(context, this.#pool, facts, options.isSingle, !options.first);
    this.#failures = new FailureHandler(context, this.#pool, facts, options);
    this.ledger = this.#pool.ledger;
    this.#seenBytes = this.#receivedAtStart = this.ledger.receivedBytes;
    this.boundaries = new PieceBoundaries(facts, this.ledger.received());
    this.#check = new ResponseCheck(facts, this.boundaries);
    this.#checkpoints = new Checkpoints(part, clock, (error) => this.#fail(error));
    const unproven = new RangeSet(facts.unproven);
    this.#sink = {
      ledger: this.ledger,
      boundaries: this.boundaries,
      writer,
      throttle: context.throttle,
      clock,
      markUnproven(start, end) {
        unproven.add(start, end);
        facts.unproven = unproven.list();
      },
      backlog: () =>
        this.#scheduler.bottleneck.waitsFor(
          this.#checkpoints.backlog() ?? seekPriority.giveWay(context.owner, this.#over.signal),
        ),
    };
  }

  get fetchedBytes(): number {
    return this.ledger.receivedBytes - this.#receivedAtStart;
  }

  connectionViews(): ConnectionView[] {
    const views = this.#pool.views(this.#now());
    // Between two paced requests there is none for a moment, which should not show.
    if (views.length > 0 || !this.#context.throttle.isPaced) this.#views = views;
    return this.#views;
  }

  async run(): Promise<TransferResult> {
    const { signal, retries } = this.#context;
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
      this.#scheduler.stop();
      signal.removeEventListener('abort', abort);
      if (this.ledger.receivedBytes > this.#seenBytes && this.#facts.resumable) retries.progressed();
      await this.#checkpoints.settle();
    }
  }

  #begin(): void {
    const { mirrors } = this.#pool;
    const first = this.#first;
    this.#context.signal.throwIfAborted();
    const lease = first && this.ledger.lend();
    if (first && lease) void this.#serve(this.#pool.add(mirrors.primary, lease, first.slot, this.#now()), first);
    if (this.#scheduler.canSplit) mirrors.addMirrors(this.#over.signal, () => this.#scheduler.makeRoom(this.#now()));
    this.#fill();
  }

  #tick(): void {
    const now = this.#now();
    const received = this.ledger.receivedBytes;
    if (received > this.#seenBytes) this.#context.retries.progressed();
    this.#seenBytes = received;
    this.#checkpoints.tick(received);
    this.#handleSilence(now);
    this.#scheduler.review(now);
    this.#fill();
  }

  #handleSilence(now: number): void {
    const { retries } = this.#context;
    const silent = silentConnections(this.#pool, now, retries.longestSilenceMs);
    if (this.#pool.answered().some((connection) => !silent.includes(connection))) retries.stopWaiting();
    else if (silent.length > 0 && !retries.isWaiting) {
      retries.wait({ code: 'network', ...msg`The server is sending nothing. Still waiting.` });
    }
    if (!this.#facts.resumable) return;
    for (const connection of replaceable(silent, now, retries.longestSilenceMs)) {
      this.#failed(connection, new SilenceError(msg`The server stopped sending.`, connection.silentMs(now)));
      this.#pool.drop(connection);
    }
  }

  #fill(): void {
    // Here and not in the tick, which a fast transfer may never see.
    if (!this.#facts.resumable && this.ledger.receivedBytes > MiB) {
      this.#context.note(msg`The server cannot resume this file, so a pause starts it over.`);
    }
    if (this.ledger.isComplete) this.#end('complete');
    if (this.#over.signal.aborted) return;
    for (const connection of this.#scheduler.plan(this.#now())) {
      if (this.#pool.all.has(connection)) void this.#serve(connection);
    }
  }

  async #serve(connection: Connection, first?: CheckedResponse): Promise<void> {
    const { mirror, lease, stop } = connection;
    const { link, retries } = this.#context;
    let response = first;
    const close = (): void => response?.body.close();
    stop.signal.addEventListener('abort', close);
    try {
      response ??= await mirror.endpoint.open({
        start: lease.position,
        end: lease.end,
        signal: stop.signal,
        silenceMs: retries.longestSilenceMs,
        known: this.#facts,
      });
      stop.signal.throwIfAborted();
      const { etagVaries } = this.#facts;
      const isProven = this.#check.admit(response, connection, {
        isFirst: response === first,
        isLink: mirror.endpoint === link,
      });
      // The file may have changed. That is settled only at the end, which is too late for a reader.
      if (this.#facts.etagVaries !== etagVaries) this.#context.readers.bytesDropped();
      connection.answered(this.#now());
      this.#failures.answered(connection, response.extent);
      this.#scheduler.answered(connection, response, this.#now());
      await receive(connection, response, this.#sink, isProven);
      this.#failures.ended(connection);
      this.#scheduler.ended(connection, this.#now());
    } catch (error) {
      if (!stop.signal.aborted) this.#guarded(() => this.#failed(connection, error));
    }
    close();
    this.#pool.drop(connection);
    this.#guarded(() => this.#fill());
  }

  #failed(connection: Connection, error: unknown): void {
    this.#scheduler.readAhead.failed(connection, error);
    if (this.#failures.failed(connection, error) === 'reopen') this.#end('reopen');
  }

  #end(result: TransferResult | Promise<TransferResult>): void {
    this.#settle(result);
    this.#over.abort(DROPPED);
    for (const connection of this.#pool.all) this.#pool.drop(connection);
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
