import type { Clock } from '../../net/clock.ts';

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
 * One download's passage through one limit. It books one turn at a time, however many connections it has, so
 * downloads share the limit evenly.
 */
class Allowance {
  heldUntil = Number.NEGATIVE_INFINITY;
  readonly #limit: SpeedLimit;
  readonly #clock: Clock;
  #credit = 0;
  #turn: Promise<void> | undefined;
  #waitedLastTurn = false;

  constructor(limit: SpeedLimit, clock: Clock) {
    this.#limit = limit;
    this.#clock = clock;
  }

  get credit(): number {
    return this.#limit.rate === 0 ? Number.POSITIVE_INFINITY : this.#credit;
  }

  spend(bytes: number): void {
    this.#credit = Math.max(0, this.#credit - bytes);
  }

  refill(): Promise<void> {
    this.#turn ??= this.#takeTurn().finally(() => {
      this.#turn = undefined;
    });
    return this.#turn;
  }

  async #takeTurn(): Promise<void> {
    const bytes = Math.ceil(this.#limit.rate / TURNS_A_SECOND);
    const waitMs = this.#limit.book(bytes, this.#clock.now());
    if (waitMs >= 1 && this.#waitedLastTurn) this.heldUntil = this.#clock.now() + waitMs + HELD_FOR_MS;
    this.#waitedLastTurn = waitMs >= 1;
    if (waitMs >= 1) await this.#clock.sleep(waitMs);
    this.#credit += bytes;
  }
}

/** Holds one download to its own limit and the shared one. */
export class Throttle {
  readonly own = new SpeedLimit();
  readonly #shared: SpeedLimit;
  readonly #clock: Clock;
  readonly #allowances: Allowance[];

  constructor(shared: SpeedLimit, clock: Clock) {
    this.#shared = shared;
    this.#clock = clock;
    this.#allowances = [this.own, shared].map((limit) => new Allowance(limit, clock));
  }

  get isSet(): boolean {
    return this.own.rate > 0 || this.#shared.rate > 0;
  }

  /** Whether a limit, and not the network, has lately decided the speed. */
  get isHolding(): boolean {
    return this.isSet && this.#allowances.some(({ heldUntil }) => this.#clock.now() < heldUntil);
  }

  /** Waits until some of the wanted bytes may pass, and returns how many. */
  async grant(wanted: number): Promise<number> {
    const findSpent = (): Allowance | undefined => this.#allowances.find(({ credit }) => credit === 0);
    for (let spent = findSpent(); spent; spent = findSpent()) await spent.refill();
    const granted = Math.min(wanted, ...this.#allowances.map(({ credit }) => credit));
    for (const allowance of this.#allowances) allowance.spend(granted);
    return granted;
  }
}
