import { KiB } from '../../../../common/limits.ts';
import { RateHistory } from '../../../../common/rate-history.ts';
import type { Context } from '../context.ts';
import type { Lease } from '../ledger/ledger.ts';
import type { ConnectionPool } from './connection-pool.ts';
import { Pause } from './pause.ts';

/** A request's bytes come as fast as the link allows, so this is also the longest queue that one can build. */
const SEGMENT_MS = { fixed: 200, automatic: 100 };
const LEAST_SEGMENT = 16 * KiB;
/** Enough to cover the round trips between requests. Needing more means that the network is the limit. */
const MOST_CONNECTIONS = 8;
/** Less than this is on its way before a second request could be answered. */
const LEAST_WORTH_PACING = 1024 * KiB;
const BEHIND_FOR_MS = 3000;
const FIRST_PAUSE_MS = 5000;

/**
 * Keeps a speed limit on the wire. Reading slowly does not: the system's buffers take megabytes at the link's full
 * speed. So the file is asked for in small segments, each only once the limit has allowed its bytes.
 */
export class RequestPacer {
  readonly #context: Context;
  readonly #pool: ConnectionPool;
  readonly #history = new RateHistory(2000);
  /** Bytes that the limit has allowed, and that no request has asked for yet. */
  #credit = 0;
  #isEarning = false;
  #segmentBytes = LEAST_SEGMENT;
  #received: number;
  #keptUpAt = 0;
  readonly #pause = new Pause(FIRST_PAUSE_MS);

  constructor(context: Context, pool: ConnectionPool) {
    this.#context = context;
    this.#pool = pool;
    this.#received = pool.ledger.receivedBytes;
  }

  get isActive(): boolean {
    return this.#context.throttle.isPaced;
  }

  /**
   * Whether the next segment may be asked for. Until the link has shown that it works twice, one is asked for in
   * advance. It may go to a mirror and show nothing, so the next has to wait until that one is paid for.
   */
  get isDue(): boolean {
    if (!this.#pool.mirrors.primary.isDependable) return this.#pool.size < 2 && this.#credit >= 0;
    return this.#credit >= this.#segmentBytes && this.#pool.size < MOST_CONNECTIONS;
  }

  /** Switches pacing on and off. `isPossible` tells that the file can safely be fetched in many small ranges. */
  review(now: number, isPossible: boolean, setupMs: number): void {
    const { throttle, engine, owner } = this.#context;
    const { ledger, mirrors } = this.#pool;
    const isAutomatic = engine.autoLimit.isOn;
    this.#history.add(now, ledger.receivedBytes);
    if (this.isActive) engine.autoLimit.delivered(ledger.receivedBytes - this.#received, now);
    this.#received = ledger.receivedBytes;
    const keepsUp = this.#credit < 2 * this.#segmentBytes || (isAutomatic && mirrors.primary.isDependable);
    if (!this.isActive || keepsUp) this.#keptUpAt = now;

    const hasFailed = mirrors.primary.failures > 1 || now - this.#keptUpAt > BEHIND_FOR_MS + 3 * setupMs;
    if (this.isActive && hasFailed) this.#pause.extend(now, 2);
    const isWanted = this.isActive
      ? isAutomatic || throttle.hasFixedLimit
      : (isAutomatic || throttle.isHolding) && ledger.size - ledger.receivedBytes > LEAST_WORTH_PACING;
    throttle.isPaced = isWanted && isPossible && owner.ceiling > 1 && !hasFailed && now >= this.#pause.until;
    if (!this.isActive) return;

    // Downloads that share a limit each get only part of its rate.
    const rate = Math.min(throttle.rate, 2 * this.#history.rate(now - 1000));
    this.#segmentBytes = Math.ceil(
      Math.max(LEAST_SEGMENT, (rate * SEGMENT_MS[isAutomatic ? 'automatic' : 'fixed']) / 1000),
    );
    if (mirrors.primary.isDependable) this.#endLongRequests();
    void this.#earn();
  }

  /** The next segment, if any bytes are free. Those from `offset` on come first. */
  lend(offset?: number): Lease | undefined {
    const { ledger, mirrors } = this.#pool;
    const lease =
      ledger.lendFirst(this.#segmentBytes, offset) ??
      (mirrors.primary.isDependable ? undefined : this.#pool.lendTail(LEAST_SEGMENT));
    if (lease) this.#credit -= lease.end - lease.start;
    return lease;
  }

  stop(): void {
    this.#context.throttle.isPaced = false;
  }

  #endLongRequests(): void {
    const { all, ledger } = this.#pool;
    for (const connection of all) {
      const { lease, role, remaining, stopReceiving } = connection;
      if (role === 'segment' || lease.rival || !stopReceiving || remaining <= 2 * this.#segmentBytes) continue;
      ledger.shorten(lease, Math.max(0, stopReceiving() - lease.position));
    }
  }

  async #earn(): Promise<void> {
    if (this.#isEarning) return;
    this.#isEarning = true;
    while (this.isActive && this.#context.throttle.rate < Infinity && this.#credit < 2 * this.#segmentBytes) {
      const granted = await this.#context.throttle.grant(this.#segmentBytes);
      this.#credit += granted;
    }
    this.#isEarning = false;
  }
}
