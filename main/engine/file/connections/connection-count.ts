import { formatSpeed } from '../../../../common/format.ts';
import { KiB, MiB } from '../../../../common/limits.ts';
import { RateHistory } from '../../../../common/rate-history.ts';
import { trace } from '../../../net/trace.ts';
import type { LinkDelay } from '../../limits/link-probe.ts';
import { Pause } from './pause.ts';

/** The first step up from one connection. Doubling up to it would cost a round of handshakes each time. */
const TRIAL_COUNT = 16;
const LEAST_TRIAL_BYTES = 16 * KiB;
/** More connections cannot pay for their handshakes unless this many setups' time is left. */
const SETUPS_WORTH_GROWING = 5;
const LEAST_TIME_WORTH_GROWING_MS = 300;
/** While this computer is busy, a rate above this is taken to be its own limit. */
const LOCAL_RATE = 12 * MiB;
/** One connection at this rate is seldom a sixteenth of the link, so the count only doubles. */
const FAST_RATE = 50 * MiB;
const WORTHWHILE_GAIN = 1.25;
/** Behind a queue, twice the connections may only take from other users. That gains less than a cap would. */
const GAIN_BEHIND_QUEUE = 1.6;
const HARMLESS_LOSS = 0.95;
const CLEAR_LOSS = 0.85;
/** Beyond those that the rate needs, to cover for ones that are reconnecting. */
const SPARE_SHARE = 1.25;
/** Connections in slow start fill a queue for a moment, so one measurement does not show that some can go. */
const QUEUES_OF_A_FULL_LINK = 3;
const FIRST_PAUSE_MS = 700;
const ROUTINE_MS = 10_000;
/** A step up behind a queue wastes about a round trip's bytes, so it waits for a download this many of them long. */
const ROUND_TRIPS_WORTH_DOUBTING = 200;

export interface Observation {
  now: number;
  received: number;
  remaining: number;
  /** Connections that are delivering. */
  live: number;
  /** A speed limit decides the rate. */
  isLimited: boolean;
  /** The disk or the processor has little to spare. */
  isBusy: boolean;
  /** A request for a few bytes is cheap, as it is not where each connection must log in. */
  hasCheapRanges: boolean;
  /** What a new connection takes to its first byte. */
  setupMs: number;
  /** Long enough to hold one of the sender's bursts, as it sends one each round trip. */
  burstMs: number;
  /** How long a rate must be watched to be compared with another. */
  windowMs: number;
  /** Starts a measurement if there is no fresh one. */
  linkDelay(): LinkDelay | 'measuring' | undefined;
}

/** A change of the count, to be judged by the rate that follows it. */
interface Step {
  kind: 'trial' | 'more' | 'fewer';
  /** The count and the rate before it. */
  count: number;
  rate: number;
  leastGain: number;
}

/**
 * Finds the number of connections that pays. One connection runs until TCP's slow start is over. If the link then has
 * a queue it is full, and more would only crowd out others. If not, more are tried, and kept if the rate rises.
 */
export class ConnectionCount {
  ceiling: number;
  #target: number;
  readonly #history = new RateHistory(60_000);
  #step: Step | undefined;
  /** When the connections of the last change were there. Undefined until then. */
  #settledAt: number | undefined;
  readonly #startedAt: number;
  #changedAt: number | undefined;
  /** The rate since the last change, once it has stopped rising. */
  #steadyRate: number | undefined;
  /** What one connection brought when it had the fewest others beside it. */
  #rateOfOne = 0;
  #trialBytes = 0;
  #queuesInARow = 0;
  readonly #more = new Pause(FIRST_PAUSE_MS);
  readonly #fewer = new Pause(FIRST_PAUSE_MS);
  #routineAt: number;

  /** `remembered` is what the host needed last time. */
  constructor(now: number, ceiling: number, remembered = 1) {
    this.ceiling = ceiling;
    this.#target = remembered;
    this.#startedAt = now;
    this.#routineAt = now + ROUTINE_MS;
  }

  get target(): number {
    return Math.min(this.#target, this.ceiling);
  }

  /** During a trial, new connections ask for this little, so that giving them back wastes nothing. */
  get trialBytes(): number | undefined {
    return this.#step?.kind === 'trial' ? this.#trialBytes : undefined;
  }

  /** The count that has proved itself, if any has. */
  get proven(): number | undefined {
    return this.#step ? undefined : this.#steadyRate && this.target;
  }

  /** More connections would only take from each other. */
  get isLinkFull(): boolean {
    return this.#queuesInARow > 0;
  }

  /** Something has changed that may make more connections pay. */
  reconsider(): void {
    this.#more.reset();
  }

  /** The rates so far say nothing about what comes, as after an outage. */
  measureAfresh(): void {
    this.#settledAt = this.#changedAt = this.#steadyRate = undefined;
  }

  /** A seek has closed the connections. On a full link, those that were only on trial would slow the reader down. */
  interrupted(now: number): void {
    const step = this.#step;
    if (step?.kind === 'more' && this.isLinkFull) {
      this.#more.extend(now + FIRST_PAUSE_MS, 8);
      this.#change(step.count, undefined);
    } else this.measureAfresh();
  }

  observe(seen: Observation): void {
    const { now, live, windowMs } = seen;
    const step = this.#step;
    this.#history.add(now, seen.received);
    if (this.#settledAt === undefined) {
      const awaited = step?.kind === 'trial' ? 2 : this.target;
      this.#changedAt ??= now;
      if (live >= awaited || now - this.#changedAt >= 2 * windowMs) this.#settledAt = now;
    } else if (step?.kind === 'trial') {
      this.#judgeTrial(step, seen, this.#settledAt);
    } else if (step?.kind === 'fewer') {
      this.#judgeFewer(step, seen, this.#settledAt);
    } else if (this.#steadyRate === undefined) {
      this.#awaitPlateau(seen, this.#settledAt);
    }
    if (!this.#step && this.#steadyRate !== undefined) this.#considerStep(seen, this.#steadyRate);
  }

  #awaitPlateau(seen: Observation, settledAt: number): void {
    const { now, live } = seen;
    const step = this.#step;
    const halfMs = this.target === 1 ? seen.burstMs : seen.windowMs / 2;
    if (now - settledAt < 2 * halfMs) return;
    const [earlier, later] = [this.#history.rate(now - 2 * halfMs, now - halfMs), this.#history.rate(now - halfMs)];
    // Slow start doubles the rate with each round trip.
    if (later === 0 || later > earlier * WORTHWHILE_GAIN) return;
    const rate = (earlier + later) / 2;
    this.#steadyRate = rate;
    this.#step = undefined;
    if (this.target === 1 || this.#rateOfOne === 0) this.#rateOfOne = rate / Math.max(1, live);
    if (!step || rate >= step.rate * step.leastGain) return;
    this.#more.extend(now + FIRST_PAUSE_MS, 8);
    const spares =
      step.count === 1 ? 0 : Math.min(this.#neededFor(rate) - step.count, Math.ceil(step.count * (SPARE_SHARE - 1)));
    this.#target = Math.min(this.target, step.count + Math.max(0, spares));
    this.#fewer.until = now + ROUTINE_MS;
  }

  #judgeTrial(step: Step, { now, burstMs }: Observation, settledAt: number): void {
    const watchedMs = now - settledAt;
    const rate = this.#history.rate(settledAt);
    // What they bring in a moment is spread over a whole burst's time, so that one burst proves nothing.
    const isClearGain = rate * Math.min(1, watchedMs / burstMs) >= 3 * step.rate;
    if (!isClearGain && watchedMs < 3 * burstMs) return;
    if (isClearGain || rate >= step.rate * step.leastGain) {
      this.#change(this.#target, undefined);
    } else {
      this.#more.extend(now + FIRST_PAUSE_MS, 8);
      this.#change(1, undefined);
    }
  }

  #judgeFewer(step: Step, { now, windowMs }: Observation, settledAt: number): void {
    const watchedMs = now - settledAt;
    const rate = this.#history.rate(settledAt);
    // Giving connections up on a noisy figure costs more than keeping them a little longer.
    const isHurting = watchedMs >= windowMs / 2 && rate < step.rate * CLEAR_LOSS;
    if (watchedMs < 2 * windowMs && !isHurting) return;
    if (rate >= step.rate * HARMLESS_LOSS) {
      this.#rateOfOne = Math.max(this.#rateOfOne, rate / this.target);
      this.#steadyRate = Math.max(rate, step.rate);
      this.#step = undefined;
      this.#routineAt = now;
      this.#more.until = Math.max(this.#more.until, now + ROUTINE_MS);
    } else {
      this.#rateOfOne = rate / this.target;
      this.#queuesInARow = 0;
      this.#fewer.extend(now + ROUTINE_MS, 4);
      this.#change(step.count, undefined);
    }
  }

  #considerStep(seen: Observation, steadyRate: number): void {
    const { now, live, windowMs } = seen;
    const count = this.target;
    const rate = now - (this.#settledAt ?? now) < windowMs ? steadyRate : this.#history.rate(now - windowMs);
    // In an outage no count is better than another.
    if (rate === 0 || seen.isLimited) return;
    if (rate < steadyRate / 3) {
      this.#rateOfOne = 0;
      this.reconsider();
      this.measureAfresh();
      return;
    }
    const timeLeftMs = (seen.remaining / rate) * 1000;
    if (timeLeftMs < Math.max(LEAST_TIME_WORTH_GROWING_MS, SETUPS_WORTH_GROWING * seen.setupMs)) return;

    const isFull = this.#queuesInARow >= QUEUES_OF_A_FULL_LINK && now >= this.#fewer.until;
    const needed = Math.min(this.#neededFor(rate), isFull ? Math.ceil(count / 2) : count);
    const hasSpares = needed <= count * 0.75;
    const isLocal = seen.isBusy && rate >= LOCAL_RATE;
    const mayGrow = count < this.ceiling && live >= count * 0.75 && !isLocal && now >= this.#more.until;
    if (mayGrow && !hasSpares && this.#grows(seen, rate, timeLeftMs)) return;
    if (count > 1 && now >= this.#fewer.until && (hasSpares || now >= this.#routineAt)) {
      this.#routineAt = now + ROUTINE_MS;
      const fewer = hasSpares ? needed : count - Math.max(1, count >> 2);
      this.#change(fewer, { kind: 'fewer', count, rate: Math.max(rate, steadyRate * HARMLESS_LOSS), leastGain: 0 });
    }
  }

  /** Returns false if the link is full. */
  #grows(
    { now, setupMs, remaining, hasCheapRanges, linkDelay }: Observation,
    rate: number,
    timeLeftMs: number,
  ): boolean {
    const delay = linkDelay();
    if (delay === 'measuring') return true;
    const count = this.target;
    this.#queuesInARow = delay?.isQueued ? this.#queuesInARow + 1 : 0;
    const step = { count, rate, leastGain: WORTHWHILE_GAIN };
    if (delay?.isQueued) {
      // A radio link's jitter looks like a queue too, so a long download puts it to the test now and then.
      const isDoubted =
        now - this.#startedAt >= ROUTINE_MS && timeLeftMs >= ROUND_TRIPS_WORTH_DOUBTING * delay.roundTripMs;
      if (isDoubted) this.#change(count * 2, { ...step, kind: 'more', leastGain: GAIN_BEHIND_QUEUE });
      else this.#more.extend(now, 2);
      return isDoubted;
    }
    if (count > 1 || !hasCheapRanges || rate >= FAST_RATE) {
      this.#change(count * 2, { ...step, kind: 'more' });
      return true;
    }
    this.#trialBytes = Math.ceil(Math.max(LEAST_TRIAL_BYTES, (rate * setupMs) / 2000));
    const worthwhile = Math.floor(Math.min(timeLeftMs / (2 * setupMs + 100), remaining / this.#trialBytes / 2));
    this.#change(Math.max(2, Math.min(TRIAL_COUNT, worthwhile)), { ...step, kind: 'trial' });
    return true;
  }

  #neededFor(rate: number): number {
    return Math.ceil((rate / this.#rateOfOne) * SPARE_SHARE);
  }

  #change(target: number, step: Step | undefined): void {
    const to = Math.min(target, this.ceiling);
    if (to !== this.target)
      trace(
        () => `Connections: ${this.target} -> ${to}${step ? ` (${step.kind}, from ${formatSpeed(step.rate)})` : ''}`,
      );
    this.#target = to;
    this.#step = step;
    this.measureAfresh();
  }
}
