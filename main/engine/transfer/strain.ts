import type { Clock } from '../clock.ts';

const WINDOW_MS = 100;
const BUSY_SHARE = 0.7;
/** After a pause of this process every connection looks stalled, until its socket has been read again. */
const LATE_TICK_MS = 100;
const LINGER_MS = 200;

/** Notices when this computer, and not the network, decides the speed. More connections cannot help then. */
export class Strain {
  readonly #clock: Clock;
  #ticks: { at: number; idle: number }[] = [];
  #heldUntil = Number.NEGATIVE_INFINITY;
  #isBusy = false;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** The processor has little to spare. It still serves connections evenly, so their rates can be compared. */
  get isBusy(): boolean {
    return this.#isBusy;
  }

  /** Rates say nothing about the network now. */
  get isHolding(): boolean {
    return this.#clock.now() < this.#heldUntil;
  }

  /** Bytes had to wait for something on this side, such as the disk. */
  held(): void {
    this.#heldUntil = this.#clock.now() + LINGER_MS;
  }

  tick(): void {
    const tick = { at: this.#clock.now(), idle: this.#clock.idle() };
    const last = this.#ticks.at(-1) ?? tick;
    if (tick.at - last.at > LATE_TICK_MS) this.held();
    this.#ticks = [...this.#ticks.filter((one) => one === last || tick.at - one.at <= WINDOW_MS), tick];
    const [first = tick] = this.#ticks;
    this.#isBusy = tick.idle - first.idle < (tick.at - first.at) * (1 - BUSY_SHARE);
  }
}
