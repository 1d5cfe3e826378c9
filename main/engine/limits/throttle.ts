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

  get rate(): number {
    return this.#limit.rate;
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

/** Holds one download to its own limit, the shared one and the automatic one. */
export class Throttle {
  readonly own = new SpeedLimit();
  /** The automatic limit needs timed requests, so it holds only a download that paces them. */
  isPaced = false;
  readonly #shared: SpeedLimit;
  readonly #clock: Clock;
  readonly #fixed: Allowance[];
  readonly #all: Allowance[];
  #lastGrant = Promise.resolve(0);

  constructor(shared: SpeedLimit, clock: Clock, automatic = new SpeedLimit()) {
    this.#shared = shared;
    this.#clock = clock;
    this.#fixed = [this.own, shared].map((limit) => new Allowance(limit, clock));
    this.#all = [...this.#fixed, new Allowance(automatic, clock)];
  }

  get isSet(): boolean {
    return this.isPaced || this.hasFixedLimit;
  }

  get hasFixedLimit(): boolean {
    return this.own.rate > 0 || this.#shared.rate > 0;
  }

  /** Whether a fixed limit, and not the network, has lately decided the speed. */
  get isHolding(): boolean {
    return this.hasFixedLimit && this.#fixed.some(({ heldUntil }) => this.#clock.now() < heldUntil);
  }

  /** The lowest limit, in bytes a second. */
  get rate(): number {
    return Math.min(...this.#all.map(({ rate }) => rate || Number.POSITIVE_INFINITY));
  }

  /** Waits until some of the wanted bytes may pass, and returns how many. */
  grant(wanted: number): Promise<number> {
    // In turn, or one caller that asks again at once would get every refill.
    this.#lastGrant = this.#lastGrant.then(() => this.#take(wanted));
    return this.#lastGrant;
  }

  async #take(wanted: number): Promise<number> {
    const allowances = this.isPaced ? this.#all : this.#fixed;
    const findSpent = (): Allowance | undefined => allowances.find(({ credit }) => credit === 0);
    for (let spent = findSpent(); spent; spent = findSpent()) await spent.refill();
    const granted = Math.min(wanted, ...allowances.map(({ credit }) => credit));
    for (const allowance of allowances) allowance.spend(granted);
    return granted;
  }
}
