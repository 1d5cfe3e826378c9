import { RateHistory } from '../../../../common/rate-history.ts';
import type { Slot } from '../../limits/host-gate.ts';
import type { Lease } from '../ledger/ledger.ts';
import type { Mirror } from './mirror.ts';

const HISTORY_MS = 10_000;
/** So that one outage is not taken for the sender's habit ever after. */
const GAP_KEPT_EACH_TICK = 0.99;

/** One request for a lease, and how fast it delivers. */
export class Connection {
  readonly mirror: Mirror;
  readonly lease: Lease;
  readonly slot: Slot;
  readonly askedAt: number;
  readonly stop = new AbortController();
  answeredAt: number | undefined;
  bytes = 0;
  /** Takes no more from the network, and returns the offset up to which bytes have already come. */
  stopReceiving: (() => number) | undefined;
  /** A `trial` asks for little, to see whether it helps. A `segment`'s bytes were allowed by the speed limit in advance. */
  role: 'range' | 'trial' | 'segment' = 'range';
  /** Since when the server has owed the next byte. Undefined while this side holds the bytes up. */
  waitingSince: number | undefined;
  /** The longest recent wait between two chunks, which tells how bursty the sender is. */
  longestGapMs = 0;
  #lastChunkAt: number | undefined;
  readonly #history = new RateHistory(HISTORY_MS);

  constructor(mirror: Mirror, lease: Lease, slot: Slot, now: number) {
    this.mirror = mirror;
    this.lease = lease;
    this.slot = slot;
    this.askedAt = this.waitingSince = now;
  }

  get remaining(): number {
    return this.lease.end - this.lease.position;
  }

  silentMs(now: number): number {
    return now - (this.waitingSince ?? now);
  }

  answered(now: number): void {
    this.answeredAt = now;
    this.slot.gate.answered(this.slot);
    this.#history.add(now, 0);
  }

  delivered(bytes: number, now: number): void {
    this.longestGapMs = Math.max(this.longestGapMs, now - (this.#lastChunkAt ?? now));
    this.#lastChunkAt = now;
    this.waitingSince = undefined;
    this.bytes += bytes;
  }

  /** Called on every tick. */
  record(now: number): void {
    if (this.answeredAt === undefined) return;
    this.#history.add(now, this.bytes);
    this.longestGapMs *= GAP_KEPT_EACH_TICK;
  }

  /** Bytes a second over the last `windowMs`, or over its whole life if that is shorter. */
  rate(now: number, windowMs: number): number {
    return this.#history.rate(now - windowMs);
  }
}
