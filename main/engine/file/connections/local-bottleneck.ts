import type { Clock } from '../../../net/clock.ts';

const WINDOW_MS = 100;
const BUSY_SHARE = 0.7;
/** After such a pause on this side every connection looks stalled, until its socket has been read again. */
const PAUSE_MS = 100;
const LINGER_MS = 200;

/** Notices when this computer, and not the network, decides the speed. More connections cannot help then. */
export class LocalBottleneck {
  readonly #clock: Clock;
  #ticks: { at: number; idle: number }[] = [];
  #heldUntil = Number.NEGATIVE_INFINITY;
  #waitingSince: number | undefined;
  #waitedAt = Number.NEGATIVE_INFINITY;
  #isBusy = false;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** The processor or the disk has little to spare. Connections are still served evenly, so their rates can be compared. */
  get isBusy(): boolean {
    return this.#isBusy || this.#clock.now() - this.#waitedAt < LINGER_MS;
  }

  /** Rates say nothing about the network now. */
  get isHolding(): boolean {
    return this.#clock.now() < this.#heldUntil;
  }

  /** Bytes wait for something on this side, such as the disk. Passes the wait on. */
  waitsFor(work: Promise<void> | undefined): Promise<void> | undefined {
    if (!work || this.#waitingSince !== undefined) return work;
    this.#waitingSince = this.#waitedAt = this.#clock.now();
    void work.then(() => {
      this.#waitingSince = undefined;
    });
    return work;
  }

  tick(): void {
    const tick = { at: this.#clock.now(), idle: this.#clock.idle() };
    const last = this.#ticks.at(-1) ?? tick;
    if (tick.at - Math.min(last.at, this.#waitingSince ?? last.at) > PAUSE_MS) this.#heldUntil = tick.at + LINGER_MS;
    this.#ticks = [...this.#ticks.filter((one) => one === last || tick.at - one.at <= WINDOW_MS), tick];
    const [first = tick] = this.#ticks;
    this.#isBusy = tick.idle - first.idle < (tick.at - first.at) * (1 - BUSY_SHARE);
  }
}
