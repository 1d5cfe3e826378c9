import { MAX_PARALLEL } from '../../../common/limits.ts';
import type { Clock } from '../../net/clock.ts';
import type { RetryableError } from '../../net/retry/retryable-error.ts';
import { HostLimit } from './host-limit.ts';
import { LinkProbe } from './link-probe.ts';

const WANTED_FOR_MS = 200;
const POLL_MS = 50;

/** A download, as far as sharing a host goes. */
export interface SlotOwner {
  readonly ceiling: number;
}

/** The right to one connection. */
export interface Slot {
  readonly gate: HostGate;
  readonly owner: SlotOwner;
  isAnswered: boolean;
}

/** Shares one origin's connections fairly among downloads. */
export class HostGate {
  readonly probe: LinkProbe;
  /** How many connections its last download turned out to need. */
  needed: { count: number; at: number } | undefined;
  readonly #clock: Clock;
  readonly #slots = new Set<Slot>();
  readonly #held = new Map<SlotOwner, number>();
  readonly #waiting = new Map<() => boolean, SlotOwner>();
  readonly #limit = new HostLimit();
  #answered = 0;
  #wantedUntil = Number.NEGATIVE_INFINITY;

  constructor(clock: Clock) {
    this.#clock = clock;
    this.probe = new LinkProbe(clock);
  }

  /** How many connections the host admits, once it has refused more and the figure has settled. */
  get admits(): number | undefined {
    return this.#limit.cap === this.#answered && this.#limit.isSettled ? this.#limit.cap : undefined;
  }

  get isIdle(): boolean {
    return this.#slots.size === 0 && this.#waiting.size === 0 && !this.#limit.isClosed(this.#clock.now());
  }

  tryTake(owner: SlotOwner): Slot | undefined {
    const now = this.#clock.now();
    if (this.#limit.isClosed(now)) return undefined;
    this.#limit.probe(this.#slots.size, now);
    const held = this.#held.get(owner) ?? 0;
    // Each download gets one connection whatever the ceiling, unless another has one to spare or very many run.
    const isOwedOne =
      held === 0 && this.#slots.size === this.#held.size && this.#slots.size < Math.min(this.#limit.cap, MAX_PARALLEL);
    const isUnderShare = held === 0 || held < this.#share(owner);
    if (this.#slots.size >= Math.min(this.#limit.cap, owner.ceiling) && !isOwedOne) {
      if (isUnderShare) this.#wantedUntil = now + WANTED_FOR_MS;
      return undefined;
    }
    const anotherHasNone = [...this.#waiting.values()].some((other) => !this.#held.has(other));
    if (held > 0 && (anotherHasNone || (!isUnderShare && now < this.#wantedUntil))) return undefined;
    const slot = { gate: this, owner, isAnswered: false };
    this.#slots.add(slot);
    this.#held.set(owner, held + 1);
    return slot;
  }

  take(owner: SlotOwner, signal: AbortSignal): Promise<Slot> {
    return new Promise((resolve, reject) => {
      const attempt = (): boolean => {
        const slot = signal.aborted ? undefined : this.tryTake(owner);
        if (!slot && !signal.aborted) return false;
        this.#waiting.delete(attempt);
        clearInterval(poll);
        if (slot) resolve(slot);
        else reject(signal.reason);
        return true;
      };
      const poll = setInterval(attempt, POLL_MS);
      if (!attempt()) this.#waiting.set(attempt, owner);
    });
  }

  /** Whether a download should give a connection up to one that has less than its share. */
  isOverShare(owner: SlotOwner): boolean {
    const isFull = this.#slots.size >= Math.min(this.#limit.cap, owner.ceiling);
    return isFull && this.#clock.now() < this.#wantedUntil && (this.#held.get(owner) ?? 0) > this.#share(owner);
  }

  answered(slot: Slot): void {
    if (slot.isAnswered || !this.#slots.has(slot)) return;
    slot.isAnswered = true;
    this.#limit.served(++this.#answered);
  }

  /** Learns from a failed request. Returns whether it was merely one connection too many. */
  refused(slot: Slot, failure: RetryableError): boolean {
    const isAboutLoad = failure.kind === 'busy' || failure.kind === 'forbidden' || failure.kind === 'network';
    if (slot.isAnswered || !isAboutLoad) return false;
    return this.#limit.refused(failure, { open: this.#slots.size - 1, answered: this.#answered }, this.#clock.now());
  }

  release(slot: Slot): void {
    if (!this.#slots.delete(slot)) return;
    if (slot.isAnswered) this.#answered--;
    const held = (this.#held.get(slot.owner) ?? 1) - 1;
    if (held > 0) this.#held.set(slot.owner, held);
    else this.#held.delete(slot.owner);
    // Deferred, so that a download going on to its next range keeps its last connection.
    if (this.#waiting.size > 0) queueMicrotask(() => [...this.#waiting.keys()].every((attempt) => attempt()));
  }

  #share(owner: SlotOwner): number {
    const owners = new Set([...this.#held.keys(), ...this.#waiting.values()]).size;
    return Math.max(1, Math.floor(Math.min(this.#limit.cap, owner.ceiling) / Math.max(1, owners)));
  }
}
