import { count, msg } from '../../../../common/message.ts';
import { RetryableError } from '../../../net/retry/retryable-error.ts';
import { trace } from '../../../net/trace.ts';
import type { PartFacts } from '../../disk/sidecar.ts';
import type { Context } from '../context.ts';
import type { Lease } from '../ledger/ledger.ts';
import type { Connection } from './connection.ts';
import { ConnectionCount } from './connection-count.ts';
import type { ConnectionPool } from './connection-pool.ts';
import { ConnectionRates } from './connection-rates.ts';
import { LocalBottleneck } from './local-bottleneck.ts';
import { silentConnections } from './silence.ts';

/** Decides how many connections a transfer has, which to replace, and which bytes each new one asks for. */
export class RangeScheduler {
  readonly bottleneck: LocalBottleneck;
  readonly #context: Context;
  readonly #pool: ConnectionPool;
  readonly #facts: PartFacts;
  readonly #isSingle: boolean;
  readonly #rates: ConnectionRates;
  #count: ConnectionCount | undefined;

  constructor(context: Context, pool: ConnectionPool, facts: PartFacts, isSingle: boolean) {
    this.#context = context;
    this.#pool = pool;
    this.#facts = facts;
    this.#isSingle = isSingle;
    this.#rates = new ConnectionRates(pool.all);
    this.bottleneck = new LocalBottleneck(context.engine.clock);
  }

  get canSplit(): boolean {
    return !this.#isSingle && this.#facts.resumable && this.#pool.ledger.size !== Number.POSITIVE_INFINITY;
  }

  answered(setupMs: number, now: number, distanceMs = setupMs): void {
    const { owner, throttle } = this.#context;
    const { size, receivedBytes } = this.#pool.ledger;
    this.#rates.noteSetup(setupMs);
    this.#count ??= new ConnectionCount({
      now,
      ceiling: owner.ceiling,
      remaining: size - receivedBytes,
      setupMs: distanceMs,
      isLimited: throttle.isSet,
    });
  }

  ended(connection: Connection, now: number): void {
    this.#rates.noteEnded(connection, now);
  }

  /** Measures the connections, and drops those that are too slow or too many. */
  review(now: number): void {
    const { owner, note } = this.#context;
    const pool = this.#pool;
    this.#rates.update(now);
    pool.mirrors.measure((connection) => this.#rates.rateOf(connection, now));
    this.bottleneck.tick();
    const isHeld = this.#isHeld();
    if (this.#count) this.#count.ceiling = owner.ceiling;
    this.#count?.observe({
      now,
      received: pool.ledger.receivedBytes,
      live: pool.answered().length,
      isHeld: isHeld || this.bottleneck.isBusy,
      windowMs: this.#rates.windowMs,
    });

    if (!isHeld && pool.mirrors.primary.isDependable) {
      for (const laggard of this.#rates.laggards(now)) this.#replace(laggard, now);
    }
    while (pool.size > this.#target(now)) pool.drop(this.#rates.leastUseful(now));
    pool.drop([...pool.all].findLast(({ slot }) => slot.gate.isOverShare(owner)));
    const admits = this.#isSingle ? undefined : pool.mirrors.primaryGate.admits;
    if (admits) note(msg`The server allows ${count(admits, 'connection')}.`);
  }

  /** Adds connections up to the target. All are planned before any asks, so that each asks for its final range. */
  plan(now: number): Connection[] {
    const pool = this.#pool;
    const planned: Connection[] = [];
    while (pool.size < this.#target(now)) {
      const silent = this.#silent(now).find(({ lease, remaining }) => !lease.rival && remaining > 0);
      // A request beside a silent connection may be one more than the ceiling.
      const offer = pool.mirrors.offer(now, silent && { ceiling: this.#context.owner.ceiling + 1 });
      if (!offer) break;
      const lease = silent ? pool.ledger.race(silent.lease) : (pool.ledger.lend() ?? this.#steal(now));
      if (!lease) {
        offer.slot.gate.release(offer.slot);
        break;
      }
      planned.push(pool.add(offer.mirror, lease, offer.slot, now));
    }
    return planned;
  }

  /** A mirror that has just been proven needs a connection to show its speed. */
  makeRoom(now: number): void {
    if (this.#pool.size >= this.#target(now)) this.#pool.drop(this.#rates.leastUseful(now));
  }

  #steal(now: number): Lease | undefined {
    const found = this.#isHeld() && this.#pool.size > 0 ? undefined : this.#rates.victim(now);
    if (!found) return undefined;
    const { ledger } = this.#pool;
    const { lease } = found.victim;
    return found.kept === 0 ? ledger.race(lease) : ledger.split(lease, lease.position + found.kept);
  }

  #replace(laggard: Connection, now: number): void {
    // One that never answered may sit in a server's queue, where asking again at once would not help.
    if (laggard.answeredAt === undefined) {
      if (this.#pool.size === 1) return;
      laggard.mirror.failed(new RetryableError('silent', 'network', msg`No answer.`), laggard.askedAt, now);
    }
    trace(() => `The connection at byte ${laggard.lease.position} is far slower than the others, and is replaced.`);
    this.#pool.drop(laggard);
  }

  #target(now: number): number {
    const usual = this.canSplit ? (this.#count?.target ?? 1) : 1;
    return this.#facts.resumable && this.#silent(now).length > 0 ? Math.max(2, usual) : usual;
  }

  #silent(now: number): Connection[] {
    return silentConnections(this.#pool, now, this.#context.retries.longestSilenceMs);
  }

  #isHeld(): boolean {
    return this.#context.throttle.isHolding || this.bottleneck.isHolding;
  }
}
