import type { Slot } from '../../limits/host-gate.ts';
import type { Lease } from '../ledger/ledger.ts';
import type { Mirror } from './mirror.ts';

const HISTORY_MS = 10_000;

/** One request for a lease, and how fast it delivers. */
export class Connection {
  readonly mirror: Mirror;
  readonly lease: Lease;
  readonly slot: Slot;
  readonly askedAt: number;
  readonly stop = new AbortController();
  answeredAt: number | undefined;
  bytes = 0;
  /** Since when the server has owed the next byte. Undefined while this side holds the bytes up. */
  waitingSince: number | undefined;
  /** The longest wait between two chunks, which tells how bursty the sender is. */
  longestGapMs = 0;
  #lastChunkAt: number | undefined;
  readonly #history: { at: number; bytes: number }[] = [];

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
    this.#history.push({ at: now, bytes: 0 });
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
    this.#history.push({ at: now, bytes: this.bytes });
    while (now - (this.#history[0]?.at ?? now) > HISTORY_MS) this.#history.shift();
  }

  /** Bytes a second over the last `windowMs`, or over its whole life if that is shorter. */
  rate(now: number, windowMs: number): number {
    const from = this.#history.findLast(({ at }) => at <= now - windowMs) ?? this.#history[0];
    return from && now > from.at ? ((this.bytes - from.bytes) / (now - from.at)) * 1000 : 0;
  }
}
