import { MAX_PARALLEL } from '../../../common/limits.ts';
import type { Clock } from '../clock.ts';
import type { Fault } from '../fault.ts';
import { HostLimit } from './host-limit.ts';

const WANTED_FOR_MS = 200;
const POLL_MS = 50;

/** A download, as far as sharing a host goes. */
export interface Tenant {
  readonly ceiling: number;
}

/** The right to one connection. */
export interface Slot {
  readonly gate: HostGate;
  readonly tenant: Tenant;
  isAnswered: boolean;
}

/** Shares one origin's connections fairly among downloads. */
export class HostGate {
  readonly #clock: Clock;
  readonly #slots = new Set<Slot>();
  readonly #held = new Map<Tenant, number>();
  readonly #waiting = new Map<() => boolean, Tenant>();
  readonly #limit = new HostLimit();
  #answered = 0;
  #wantedUntil = Number.NEGATIVE_INFINITY;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** How many connections the host admits, once it has refused more and the figure has settled. */
  get admits(): number | undefined {
    return this.#limit.cap === this.#answered && this.#limit.isSettled ? this.#limit.cap : undefined;
  }

  get isIdle(): boolean {
    return this.#slots.size === 0 && this.#waiting.size === 0 && !this.#limit.isClosed(this.#clock.now());
  }

  tryTake(tenant: Tenant): Slot | undefined {
    const now = this.#clock.now();
    if (this.#limit.isClosed(now)) return undefined;
    this.#limit.probe(this.#slots.size, now);
    const held = this.#held.get(tenant) ?? 0;
    // Each download gets one connection whatever the ceiling, unless another has one to spare or very many run.
    const isOwedOne =
      held === 0 && this.#slots.size === this.#held.size && this.#slots.size < Math.min(this.#limit.cap, MAX_PARALLEL);
    const isUnderShare = held < this.#share(tenant);
    if (this.#slots.size >= Math.min(this.#limit.cap, tenant.ceiling) && !isOwedOne) {
      if (isUnderShare) this.#wantedUntil = now + WANTED_FOR_MS;
      return undefined;
    }
    const anotherHasNone = [...this.#waiting.values()].some((other) => !this.#held.has(other));
    if (held > 0 && (anotherHasNone || (!isUnderShare && now < this.#wantedUntil))) return undefined;
    const slot = { gate: this, tenant, isAnswered: false };
    this.#slots.add(slot);
    this.#held.set(tenant, held + 1);
    return slot;
  }

  take(tenant: Tenant, signal: AbortSignal): Promise<Slot> {
    return new Promise((resolve, reject) => {
      const attempt = (): boolean => {
        const slot = signal.aborted ? undefined : this.tryTake(tenant);
        if (!slot && !signal.aborted) return false;
        this.#waiting.delete(attempt);
        clearInterval(poll);
        if (slot) resolve(slot);
        else reject(signal.reason);
        return true;
      };
      const poll = setInterval(attempt, POLL_MS);
      if (!attempt()) this.#waiting.set(attempt, tenant);
    });
  }

  /** Whether a download should give a connection up to one that has less than its share. */
  isOverShare(tenant: Tenant): boolean {
    const isFull = this.#slots.size >= Math.min(this.#limit.cap, tenant.ceiling);
    return isFull && this.#clock.now() < this.#wantedUntil && (this.#held.get(tenant) ?? 0) > this.#share(tenant);
  }

  answered(slot: Slot): void {
    if (slot.isAnswered || !this.#slots.has(slot)) return;
    slot.isAnswered = true;
    this.#limit.served(++this.#answered);
  }

  /** Learns from a failed request. Returns whether it was merely one connection too many. */
  refused(slot: Slot, fault: Fault): boolean {
    const isAboutLoad = fault.kind === 'busy' || fault.kind === 'forbidden' || fault.kind === 'network';
    if (slot.isAnswered || !isAboutLoad) return false;
    return this.#limit.refused(fault, { open: this.#slots.size - 1, answered: this.#answered }, this.#clock.now());
  }

  release(slot: Slot): void {
    if (!this.#slots.delete(slot)) return;
    if (slot.isAnswered) this.#answered--;
    const held = (this.#held.get(slot.tenant) ?? 1) - 1;
    if (held > 0) this.#held.set(slot.tenant, held);
    else this.#held.delete(slot.tenant);
    // Deferred, so that a download going on to its next range keeps its last connection.
    if (this.#waiting.size > 0) queueMicrotask(() => [...this.#waiting.keys()].every((attempt) => attempt()));
  }

  #share(tenant: Tenant): number {
    const tenants = new Set([...this.#held.keys(), ...this.#waiting.values()]).size;
    return Math.max(1, Math.floor(Math.min(this.#limit.cap, tenant.ceiling) / Math.max(1, tenants)));
  }
}
