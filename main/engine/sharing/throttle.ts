import type { Clock } from '../clock.ts';

const TURNS_A_SECOND = 50;
/** Unused allowance carries over this long, which makes up for late timers without allowing a burst. */
const CARRY_MS = 60;
const HELD_FOR_MS = 400;

export class SpeedLimit {
  /** Bytes a second; 0 is no limit. May change at any time. */
  rate = 0;
  #freeAt = Number.NEGATIVE_INFINITY;

  /** Books bytes, and returns how many milliseconds to wait before taking them. */
  book(bytes: number, now: number): number {
    if (this.rate === 0) return 0;
    const from = now - this.#freeAt > 1000 ? now : Math.max(this.#freeAt, now - CARRY_MS);
    this.#freeAt = from + (bytes / this.rate) * 1000;
    return this.#freeAt - now;
  }
}

/**
 * One download's passage through its own limit and the shared one. It books one turn at a time, however many
 * connections it has, so downloads share the limit evenly.
 */
export class Throttle {
  readonly own = new SpeedLimit();
  readonly #shared: SpeedLimit;
  readonly #clock: Clock;
  #credit = 0;
  #turn: Promise<void> | undefined;
  #waitedLastTurn = false;
  #heldUntil = Number.NEGATIVE_INFINITY;

  constructor(shared: SpeedLimit, clock: Clock) {
    this.#shared = shared;
    this.#clock = clock;
  }

  get isSet(): boolean {
    return this.own.rate > 0 || this.#shared.rate > 0;
  }

  /** Whether the limit, and not the network, has lately decided the speed. */
  get isHolding(): boolean {
    return this.isSet && this.#clock.now() < this.#heldUntil;
  }

  /** Waits until some of the wanted bytes may pass, and returns how many. */
  async grant(wanted: number): Promise<number> {
    while (this.isSet && this.#credit === 0) {
      this.#turn ??= this.#takeTurn().finally(() => {
        this.#turn = undefined;
      });
      await this.#turn;
    }
    if (!this.isSet) return wanted;
    const granted = Math.min(wanted, this.#credit);
    this.#credit -= granted;
    return granted;
  }

  async #takeTurn(): Promise<void> {
    const rates = [this.own.rate, this.#shared.rate].filter((rate) => rate > 0);
    const bytes = Math.ceil(Math.min(...rates) / TURNS_A_SECOND);
    let waited = false;
    for (const limit of [this.own, this.#shared]) {
      const waitMs = limit.book(bytes, this.#clock.now());
      if (waitMs < 1) continue;
      if (this.#waitedLastTurn) this.#heldUntil = this.#clock.now() + waitMs + HELD_FOR_MS;
      waited = true;
      await this.#clock.sleep(waitMs);
    }
    this.#waitedLastTurn = waited;
    this.#credit += bytes;
  }
}
