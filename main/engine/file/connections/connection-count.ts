import { KiB, MiB } from '../../../../common/limits.ts';

/** Where growth starts on a link that one connection does not fill. Doubling up to it would cost round trips. */
const STARTING_COUNT = 16;
const LEAST_SHARE = 512 * KiB;
/** A round trip this long means a distant server, where one connection is rarely enough. */
const DISTANT_SETUP_MS = 35;
const FIRST_LOOK_MS = 25;
/** One connection at this rate is likely to be held back by this computer. */
const LOCAL_RATE = 50 * MiB;
const SMALL_FILE_WAIT_MS = 1000;
const WORTHWHILE_GAIN = 1.2;
const HARMLESS_LOSS = 0.95;
const CLEAR_LOSS = 0.85;
const FIRST_HOLD_MS = 10_000;
const LONGEST_HOLD_MS = 120_000;

export interface Observation {
  now: number;
  /** Bytes so far. */
  received: number;
  /** Connections that are delivering. */
  live: number;
  /** A speed limit, the disk or the processor is holding the bytes back. */
  isHeld: boolean;
  /** How long a rate must be watched to mean something. */
  windowMs: number;
}

type Phase = 'first-look' | 'growing' | 'holding' | 'trimming';

/** Finds the number of connections: doubles while that pays, and later drops a quarter while that costs nothing. */
export class ConnectionCount {
  ceiling: number;
  #target = 1;
  #phase: Phase = 'first-look';
  readonly #opening: number;
  #changedAt: number;
  #mark: { at: number; received: number } | undefined;
  /** The count before the last change, and its rate. */
  #before = { count: 1, rate: 0 };
  #holdMs = FIRST_HOLD_MS;
  #triesFewerNext = true;
  #wasHeld = false;
  /** Observations since the last decision. */
  #looks = { held: 0, free: 0 };

  constructor(start: { now: number; ceiling: number; remaining: number; setupMs: number; isLimited: boolean }) {
    this.ceiling = start.ceiling;
    this.#changedAt = start.now;
    const shares = start.remaining <= MiB || start.isLimited ? 1 : Math.floor(start.remaining / LEAST_SHARE);
    this.#opening = Math.min(STARTING_COUNT, shares);
    if (start.remaining > MiB && (start.isLimited || start.setupMs >= DISTANT_SETUP_MS)) {
      this.#change('growing', this.#opening, start.now, 0);
    }
  }

  get target(): number {
    return Math.min(this.#target, this.ceiling);
  }

  observe(seen: Observation): void {
    this.#looks[seen.isHeld ? 'held' : 'free']++;
    const rate = this.#measure(seen);
    if (rate === undefined) return;
    const isHeld = this.#looks.held > this.#looks.free / 2;
    this.#looks = { held: 0, free: 0 };
    const { now } = seen;
    const count = this.target;
    const canGrow = !isHeld && count < this.ceiling && seen.live >= count * 0.75;
    const grow = (): void => this.#change('growing', count * 2, now, rate);
    const trim = (usual: number): void => this.#change('trimming', count - Math.max(1, count >> 2), now, usual);
    const hold = (at: number, usual: number): void => this.#change('holding', at, now, usual);

    if (this.#phase === 'first-look') {
      this.#change('growing', rate >= LOCAL_RATE || (isHeld && rate >= LOCAL_RATE / 4) ? 1 : this.#opening, now, 0);
    } else if (this.#phase === 'growing') {
      // At the start, spare connections stay to cover for ones that fail, unless this computer is the limit.
      const keepsSpares = this.#holdMs === FIRST_HOLD_MS && rate < LOCAL_RATE * this.#before.count;
      if (rate <= this.#before.rate * WORTHWHILE_GAIN) hold(keepsSpares ? count : this.#before.count, rate);
      else if (canGrow) grow();
      else hold(count, isHeld ? rate : Number.POSITIVE_INFINITY);
    } else if (this.#phase === 'trimming') {
      if (rate < this.#before.rate * HARMLESS_LOSS) hold(this.#before.count, this.#before.rate);
      else if (count > 1) trim(Math.max(rate, this.#before.rate));
      else hold(count, rate);
    } else if (canGrow && (rate < this.#before.rate / 2 || this.#wasHeld)) {
      // Whatever made more connections pointless has changed.
      grow();
    } else if (now - this.#changedAt >= this.#holdMs) {
      this.#holdMs = Math.min(this.#holdMs * 1.5, LONGEST_HOLD_MS);
      if (count > 1 && (this.#triesFewerNext || !canGrow)) trim(rate);
      else if (canGrow) grow();
      this.#triesFewerNext = !this.#triesFewerNext;
    }
    this.#wasHeld = isHeld;
  }

  /** The rate over a whole window that began after new connections had time to start. */
  #measure({ now, received, live, windowMs }: Observation): number | undefined {
    const isLooking = this.#phase === 'first-look';
    if (!this.#mark) {
      const hasSettled = live >= this.target || now - this.#changedAt >= windowMs;
      if (live > 0 && hasSettled) this.#mark = { at: now, received };
      return undefined;
    }
    const lookMs = this.#opening > 1 ? FIRST_LOOK_MS : SMALL_FILE_WAIT_MS;
    // Giving connections up on a noisy figure costs more than keeping them a little longer.
    const neededMs = isLooking ? lookMs : this.#phase === 'growing' ? windowMs : windowMs * 3;
    const watchedMs = now - this.#mark.at;
    const rate = ((received - this.#mark.received) / watchedMs) * 1000;
    const isHurting = this.#phase === 'trimming' && watchedMs >= windowMs / 2 && rate < this.#before.rate * CLEAR_LOSS;
    if (watchedMs < neededMs && !isHurting) return undefined;
    this.#mark = { at: now, received };
    return rate;
  }

  #change(phase: Phase, target: number, now: number, rate: number): void {
    this.#before = { count: this.target, rate };
    this.#phase = phase;
    this.#target = Math.min(target, this.ceiling);
    this.#changedAt = now;
    this.#mark = undefined;
  }
}
