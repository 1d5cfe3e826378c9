import type { Clock } from '../clock.ts';
import type { Fault } from '../fault.ts';

const FIRST_PROBE_MS = 3000;
const LONGEST_PROBE_MS = 60_000;
const PROBE_STEP_MS = 1000;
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

/** Shares one origin's connections among downloads, and learns how many it admits. */
export class HostGate {
  readonly #clock: Clock;
  readonly #slots = new Set<Slot>();
  readonly #held = new Map<Tenant, number>();
  readonly #waiting = new Map<() => boolean, Tenant>();
  #answered = 0;
  /** The most connections that were served at once. A refusal below that is not about their number. */
  #proven = 0;
  #cap = Number.POSITIVE_INFINITY;
  #probe = { at: 0, step: 1, pauseMs: FIRST_PROBE_MS };
  #closedUntil = Number.NEGATIVE_INFINITY;
  #wantedUntil = Number.NEGATIVE_INFINITY;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** How many connections the host admits, once it has refused more and the figure has settled. */
  get admits(): number | undefined {
    return this.#cap === this.#answered && this.#probe.step === 1 ? this.#cap : undefined;
  }

  get isIdle(): boolean {
    return this.#slots.size === 0 && this.#waiting.size === 0 && this.#clock.now() >= this.#closedUntil;
  }

  tryTake(tenant: Tenant): Slot | undefined {
    const now = this.#clock.now();
    if (now < this.#closedUntil) return undefined;
    if (this.#slots.size >= this.#cap && now >= this.#probe.at) this.#raiseCap(now);
    const held = this.#held.get(tenant) ?? 0;
    // Each download gets one connection whatever the ceiling, unless another has one to spare.
    const isOwedOne = held === 0 && this.#slots.size === this.#held.size && this.#slots.size < this.#cap;
    const isUnderShare = held < this.#share(tenant);
    if (this.#slots.size >= Math.min(this.#cap, tenant.ceiling) && !isOwedOne) {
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
    const isFull = this.#slots.size >= Math.min(this.#cap, tenant.ceiling);
    return isFull && this.#clock.now() < this.#wantedUntil && (this.#held.get(tenant) ?? 0) > this.#share(tenant);
  }

  answered(slot: Slot): void {
    if (slot.isAnswered || !this.#slots.has(slot)) return;
    slot.isAnswered = true;
    this.#proven = Math.max(this.#proven, ++this.#answered);
  }

  /** Learns from a failed request. Returns whether it was merely one connection too many. */
  refused(slot: Slot, fault: Fault): boolean {
    const isAboutLoad = fault.kind === 'busy' || fault.kind === 'forbidden' || fault.kind === 'network';
    if (slot.isAnswered || !isAboutLoad) return false;
    const now = this.#clock.now();
    const others = this.#slots.size - 1;
    const hasCompany = fault.kind === 'busy' ? others > 0 : this.#answered > 0;
    if (hasCompany && others >= this.#proven) {
      const isNewEpisode = this.#probe.step > 1;
      const pauseMs = Math.min(LONGEST_PROBE_MS, this.#probe.pauseMs * (isNewEpisode ? 2 : 1));
      this.#cap = Math.min(this.#cap, others);
      this.#probe = { at: now + Math.max(pauseMs, fault.retryAfterMs), step: 1, pauseMs };
      return true;
    }
    // The server may not yet have seen an earlier connection close, or its limit may have dropped.
    this.#proven = Math.max(0, this.#proven - 1);
    if (!hasCompany && fault.kind === 'network') this.#cap = Number.POSITIVE_INFINITY;
    this.#closedUntil = Math.max(this.#closedUntil, now + Math.min(fault.retryAfterMs, LONGEST_PROBE_MS));
    return false;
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
    return Math.max(1, Math.floor(Math.min(this.#cap, tenant.ceiling) / Math.max(1, tenants)));
  }

  #raiseCap(now: number): void {
    this.#cap += this.#probe.step;
    this.#probe = { ...this.#probe, at: now + PROBE_STEP_MS, step: this.#probe.step * 2 };
  }
}
