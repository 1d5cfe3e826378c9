import { KiB, MiB } from '../../../../common/limits.ts';
import { count, msg } from '../../../../common/message.ts';
import { RetryableError } from '../../../net/retry/retryable-error.ts';
import { serverKey } from '../../../net/server-key.ts';
import { trace } from '../../../net/trace.ts';
import type { PartFacts } from '../../disk/sidecar.ts';
import type { CheckedResponse } from '../../transports/transport.ts';
import type { Context } from '../context.ts';
import type { Lease } from '../ledger/ledger.ts';
import { provesVersion } from '../version/compare.ts';
import type { Connection } from './connection.ts';
import { ConnectionCount } from './connection-count.ts';
import type { ConnectionPool } from './connection-pool.ts';
import { ConnectionRates } from './connection-rates.ts';
import { LocalBottleneck } from './local-bottleneck.ts';
import { ReadAhead } from './read-ahead.ts';
import { RequestPacer } from './request-pacer.ts';

const REMEMBERED_MS = 10 * 60_000;
/** A setup shorter than this is on the same network, where the round trip is not worth measuring. */
const NEAR_SETUP_MS = 10;
const LEAST_STALL_MS = 1000;
const RIVAL_WAIT_GROWTH = 1.25;
const LEAST_SHARE = 512 * KiB;
/** The size of a warm-up request, and how much of the file must be missing for one to be worth it. */
const WARM_UP = { bytes: 4 * KiB, leastMissing: 16 * MiB };

/** Decides how many connections a transfer has, which to replace, and which bytes each new one asks for. */
export class RangeScheduler {
  readonly bottleneck: LocalBottleneck;
  readonly readAhead: ReadAhead;
  readonly #context: Context;
  readonly #pool: ConnectionPool;
  readonly #facts: PartFacts;
  readonly #isSingle: boolean;
  readonly #rates: ConnectionRates;
  readonly #pacer: RequestPacer;
  #count: ConnectionCount | undefined;
  #ignoresRangeEnds = false;
  #rivalsInARow = 0;
  #isWarmUpDue = false;

  constructor(context: Context, pool: ConnectionPool, facts: PartFacts, isSingle: boolean, isResumed: boolean) {
    this.#context = context;
    this.#pool = pool;
    this.#facts = facts;
    this.#isSingle = isSingle;
    this.#rates = new ConnectionRates(pool.all);
    this.#pacer = new RequestPacer(context, pool);
    this.readAhead = new ReadAhead(context, pool, isResumed);
    this.bottleneck = new LocalBottleneck(context.engine.clock);
  }

  get canSplit(): boolean {
    return !this.#isSingle && this.#facts.resumable && this.#pool.ledger.size !== Number.POSITIVE_INFINITY;
  }

  answered({ role, lease, mirror }: Connection, { setupMs, extent }: CheckedResponse, now: number): void {
    this.#rates.noteSetup(setupMs);
    if (!this.#count) this.#isWarmUpDue = setupMs >= NEAR_SETUP_MS;
    this.#count ??= this.#firstCount(setupMs, now);
    if (role !== 'segment') return;
    this.#ignoresRangeEnds ||= extent.end > lease.end;
    this.#context.engine.autoLimit.answered(serverKey(mirror.endpoint.location), setupMs, now);
  }

  ended(connection: Connection, now: number): void {
    this.#rates.noteEnded(connection, now);
  }

  /** Measures the connections, and drops those that are too slow or too many. */
  review(now: number): void {
    const { owner, note } = this.#context;
    const pool = this.#pool;
    const { primary, primaryGate } = pool.mirrors;
    this.#rates.update(now);
    pool.mirrors.measure((connection) => this.#rates.rateOf(connection, now));
    this.bottleneck.tick();
    this.#pacer.review(now, this.#hasSafeSegments, this.#rates.setupMs);
    if (this.canSplit && this.readAhead.review(now, this.#target(), this.#rates.setupMs)) {
      this.#count?.interrupted(now);
      this.#isWarmUpDue = this.#rates.setupMs >= NEAR_SETUP_MS;
    }
    if (this.#givesWay) {
      // Merely not reading would leave the link full until the system's buffers are.
      for (const connection of pool.all) pool.drop(connection);
      this.#count?.measureAfresh();
      return;
    }
    const { serving } = this.readAhead;
    pool.drop([...pool.all].findLast((one) => one !== serving && one.slot.gate.isOverShare(owner)));

    // In an outage every connection looks slow, and a new one would fare no better.
    const isStalled = this.#isStalled(now);
    if (isStalled) {
      this.#renewRival(now);
      this.#count?.measureAfresh();
    } else this.#rivalsInARow = 0;
    if (isStalled || this.#pacer.isActive) return;
    this.#observe(now);
    if (!this.#isHeld() && primary.isDependable) {
      for (const laggard of this.#rates.laggards(now, this.#count?.isLinkFull)) this.#replace(laggard, now);
    }
    // A trial's few bytes are left to arrive, or they would be holes to go back for.
    const lasting = (): Connection[] => [...pool.all].filter(({ role, lease }) => role === 'range' && !lease.rival);
    const spare = (): Connection[] => lasting().filter((one) => one !== serving);
    // The reader's request may be beside the only reply that the link will give.
    const most = this.#target() + (serving && !primary.isDependable ? 1 : 0);
    while (lasting().length > most) pool.drop(this.#rates.leastUseful(now, spare()));
    if (!this.#isSingle && primaryGate.admits) note(msg`The server allows ${count(primaryGate.admits, 'connection')}.`);
  }

  /** Adds the connections that are due. All are planned before any asks, so that each asks for its final range. */
  plan(now: number): Connection[] {
    if (this.#givesWay) return [];
    const planned = this.#planRanges(now);
    const warmUp = this.#planWarmUp(now);
    return warmUp ? [...planned, warmUp] : planned;
  }

  #planRanges(now: number): Connection[] {
    const pool = this.#pool;
    const planned: Connection[] = [];
    for (;;) {
      const stalled = this.#toRace(now);
      const isExtra = stalled !== undefined || (!this.#pacer.isActive && this.readAhead.needsExtraConnection);
      if (!isExtra && !(this.#pacer.isActive ? this.#pacer.isDue : pool.size < this.#target())) return planned;
      // A request beside a stalled connection, or for a reader, may be one more than the ceiling.
      const offer = pool.mirrors.offer(now, isExtra ? { ceiling: this.#context.owner.ceiling + 1 } : undefined);
      if (!offer) return planned;
      const [lease, role] = stalled ? [pool.ledger.race(stalled.lease), 'range' as const] : this.#nextLease(now);
      if (!lease) {
        offer.slot.gate.release(offer.slot);
        return planned;
      }
      planned.push(Object.assign(pool.add(offer.mirror, lease, offer.slot, now), { role }));
    }
  }

  /** A mirror that has just been proven needs a connection to show its speed. */
  makeRoom(now: number): void {
    this.#count?.reconsider();
    if (this.#pool.size >= Math.max(2, this.#target())) this.#pool.drop(this.#rates.leastUseful(now));
  }

  stop(): void {
    this.#pacer.stop();
  }

  /**
   * A small request beside the only connection, at the start and after each seek, while the link's queue is empty.
   * It shows that the link works twice, and leaves an open socket. On a full link either would cost a seek seconds.
   */
  #planWarmUp(now: number): Connection | undefined {
    if (!this.#isWarmUpDue) return undefined;
    this.#isWarmUpDue = false;
    const pool = this.#pool;
    const isLarge = pool.ledger.size - pool.ledger.receivedBytes > WARM_UP.leastMissing;
    const staysAlone = pool.size === 1 && this.#target() === 1 && !this.#context.throttle.isSet;
    if (!isLarge || !staysAlone || !this.#hasSafeSegments) return undefined;
    const offer = pool.mirrors.offer(now);
    const lease = offer && pool.lendTail(WARM_UP.bytes);
    if (lease) return Object.assign(pool.add(offer.mirror, lease, offer.slot, now), { role: 'trial' as const });
    offer?.slot.gate.release(offer.slot);
    return undefined;
  }

  #firstCount(setupMs: number, now: number): ConnectionCount {
    const { ledger, mirrors } = this.#pool;
    const { probe, needed } = mirrors.primaryGate;
    const shares = Math.floor((ledger.size - ledger.receivedBytes) / LEAST_SHARE);
    if (this.canSplit && shares > 1 && setupMs >= NEAR_SETUP_MS)
      probe.measureBase(() => mirrors.primary.endpoint.measureRoundTrip());
    const remembered = needed && now - needed.at < REMEMBERED_MS && !this.#context.throttle.isSet ? needed.count : 1;
    return new ConnectionCount(now, this.#context.owner.ceiling, Math.max(1, Math.min(remembered, shares)));
  }

  #observe(now: number): void {
    const count = this.#count;
    if (!count || !this.canSplit) return;
    const { owner, throttle, engine, mirrors } = this.#context;
    const { ledger } = this.#pool;
    const { primary, primaryGate } = this.#pool.mirrors;
    const { setupMs, burstMs, windowMs } = this.#rates;
    count.ceiling = engine.autoLimit.isOn ? 1 : owner.ceiling;
    count.observe({
      now,
      received: ledger.receivedBytes,
      remaining: ledger.size - ledger.receivedBytes,
      live: this.#pool.answered().length,
      isLimited: throttle.isHolding,
      hasCheapRanges: primary.endpoint.hasCheapRanges,
      isBusy: this.bottleneck.isBusy,
      setupMs,
      burstMs,
      windowMs,
      // A queue may be at the server's end, which a mirror would get around.
      linkDelay: () =>
        mirrors.length > 0 ? undefined : primaryGate.probe.read(() => primary.endpoint.measureRoundTrip()),
    });
    if (count.proven) primaryGate.needed = { count: count.proven, at: now };
  }

  #nextLease(now: number): [Lease | undefined, Connection['role']] {
    const { ledger, all } = this.#pool;
    const segment = this.#pacer.isActive ? this.#pacer.lend(this.readAhead.wanted) : undefined;
    if (segment) return [segment, 'segment'];
    const trialBytes = this.#pacer.isActive ? undefined : this.#count?.trialBytes;
    const { wanted, serving } = this.readAhead;
    if (trialBytes === undefined || all.size === 0 || (wanted !== undefined && !serving))
      return [this.readAhead.lend() ?? ledger.lend() ?? this.#steal(now), 'range'];
    return [ledger.lendFirst(trialBytes, wanted) ?? this.#pool.lendTail(trialBytes), 'trial'];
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
    trace(() => `The connection at byte ${laggard.lease.position} brings too little, and is replaced.`);
    this.#pool.drop(laggard);
  }

  /** Where responses do not prove their version, each further one is another chance to mix two. */
  get #hasSafeSegments(): boolean {
    const { hasCheapRanges } = this.#pool.mirrors.primary.endpoint;
    return this.canSplit && hasCheapRanges && !this.#ignoresRangeEnds && provesVersion(this.#facts);
  }

  get #givesWay(): boolean {
    return this.canSplit && this.readAhead.mustGiveWay;
  }

  get #stallMs(): number {
    return Math.max(LEAST_STALL_MS, 2 * this.#rates.windowMs, 3 * (this.#pool.mirrors.primary.endpoint.setupMs ?? 0));
  }

  /** The oldest connection has been silent for a while, and no other brings anything. */
  #isStalled(now: number): boolean {
    const [oldest] = this.#pool.all;
    const isSilent = (connection: Connection): boolean => connection.silentMs(now) > this.#stallMs;
    if (!oldest || !isSilent(oldest)) return false;
    return this.#pool.answered().every((one) => one.silentMs(now) > this.#stallMs / 2);
  }

  /** After an outage a new connection is quicker than TCP's back-off, so one at a time is tried beside the old. */
  #toRace(now: number): Connection | undefined {
    const all = [...this.#pool.all];
    if (!this.#facts.resumable || !this.#isStalled(now) || all.some(({ lease }) => lease.rival)) return undefined;
    return all.find(({ remaining }) => remaining > 0);
  }

  /** A rival that is silent too gives way to a new one, and each gets longer, as the server may just be slow. */
  #renewRival(now: number): void {
    const rival = [...this.#pool.all].findLast(({ lease }) => lease.rival);
    if (!rival || rival.silentMs(now) <= this.#stallMs * RIVAL_WAIT_GROWTH ** this.#rivalsInARow) return;
    this.#rivalsInARow++;
    this.#pool.drop(rival);
  }

  #target(): number {
    return this.canSplit ? (this.#count?.target ?? 1) : 1;
  }

  #isHeld(): boolean {
    return this.#context.throttle.isHolding || this.bottleneck.isHolding;
  }
}
