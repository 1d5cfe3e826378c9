import type { Clock } from '../../net/clock.ts';
import type { SlotOwner } from './host-gate.ts';

/** The download that seeks renews its claim on every tick, so one that has ended holds nothing up. */
const CLAIM_MS = 100;

/** Lets a download whose reader has just moved have the network, by making the others wait for a moment. */
export class SeekPriority {
  readonly #clock: Clock;
  readonly #claims = new WeakMap<SlotOwner, number>();
  #claimedUntil = Number.NEGATIVE_INFINITY;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  claim(owner: SlotOwner): void {
    this.#claimedUntil = this.#clock.now() + CLAIM_MS;
    this.#claims.set(owner, this.#claimedUntil);
  }

  /** Something to wait for while another download has the priority. */
  giveWay(owner: SlotOwner, signal: AbortSignal): Promise<void> | undefined {
    return this.holds(owner) ? this.#wait(owner, signal) : undefined;
  }

  holds(owner: SlotOwner): boolean {
    const now = this.#clock.now();
    return now < this.#claimedUntil && now >= (this.#claims.get(owner) ?? Number.NEGATIVE_INFINITY);
  }

  async #wait(owner: SlotOwner, signal: AbortSignal): Promise<void> {
    while (this.holds(owner) && !signal.aborted) await this.#clock.sleep(CLAIM_MS / 2);
  }
}
