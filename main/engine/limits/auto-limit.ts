import { formatSpeed } from '../../../common/format.ts';
import { KiB } from '../../../common/limits.ts';
import { RateHistory } from '../../../common/rate-history.ts';
import { trace } from '../../net/trace.ts';
import { SpeedLimit } from './throttle.ts';

const FIRST_RATE = 128 * KiB;
const LEAST_RATE = 32 * KiB;
/** Delay beyond a host's shortest that a call would begin to notice. */
const TOLERATED_DELAY_MS = 45;
/** The least of this many is used, since a new socket or a slow moment at the server delays single answers. */
const FILTERED_SAMPLES = 3;
const BASE_PERIOD_MS = 5 * 60_000;
const BACKOFF_SHARE = 0.85;
/** The rate rises by this share a second after a back-off. The share doubles every `doublingMs` without another. */
const GROWTH = { least: 0.06, most: 2, doublingMs: 2500 };
const DELIVERY_WINDOW_MS = 600;
const MOST_HOSTS = 100;

interface HostDelays {
  latest: number[];
  /** The shortest of this period and of the one before, so that a changed route is noticed in time. */
  bases: [number, number];
  periodEndsAt: number;
}

/**
 * A speed limit that takes only what other traffic leaves. When anyone fills the link, answers come later than they
 * did, and the rate falls below what is getting through. While they come on time, it rises.
 */
export class AutoLimit {
  readonly limit = new SpeedLimit();
  readonly #hosts = new Map<string, HostDelays>();
  readonly #delivery = new RateHistory(10_000);
  #deliveredBytes = 0;
  #backedOffAt = Number.NEGATIVE_INFINITY;
  #adjustedAt = 0;

  get isOn(): boolean {
    return this.limit.rate > 0;
  }

  set isOn(isOn: boolean) {
    if (isOn !== this.isOn) this.limit.rate = isOn ? FIRST_RATE : 0;
  }

  delivered(bytes: number, now: number): void {
    this.#deliveredBytes += bytes;
    this.#delivery.add(now, this.#deliveredBytes);
  }

  /** A request to `host` took `ms` to its first byte. */
  answered(host: string, ms: number, now: number): void {
    if (!this.isOn) return;
    const delayMs = this.#extraDelay(host, ms, now);
    const { rate } = this.limit;
    const seconds = Math.min(0.5, (now - this.#adjustedAt) / 1000);
    const deliveredRate = this.#delivery.rate(now - DELIVERY_WINDOW_MS);
    this.#adjustedAt = now;
    if (delayMs <= TOLERATED_DELAY_MS) {
      const growth = Math.min(GROWTH.most, GROWTH.least * 2 ** ((now - this.#backedOffAt) / GROWTH.doublingMs));
      // A rate that is not being reached has not been tested, and must not run away.
      if (rate < 3 * deliveredRate) this.limit.rate = Math.ceil(rate * (1 + growth * seconds));
    } else if (now - this.#backedOffAt >= ms + DELIVERY_WINDOW_MS / 2) {
      // Only requests that were sent after a back-off can show whether it was enough.
      this.#backedOffAt = now;
      const share = delayMs > 4 * TOLERATED_DELAY_MS ? BACKOFF_SHARE ** 2 : BACKOFF_SHARE;
      // While a queue of our own drains, the link delivers more than the rate, which is then already low enough.
      this.limit.rate = Math.ceil(Math.max(LEAST_RATE, Math.min(rate, share * deliveredRate)));
      trace(() => `Answers come ${delayMs.toFixed()} ms late, so the limit falls to ${formatSpeed(this.limit.rate)}.`);
    }
  }

  #extraDelay(host: string, ms: number, now: number): number {
    if (this.#hosts.size >= MOST_HOSTS && !this.#hosts.has(host)) this.#hosts.clear();
    const delays = this.#hosts.get(host) ?? { latest: [], bases: [ms, ms], periodEndsAt: now + BASE_PERIOD_MS };
    this.#hosts.set(host, delays);
    if (now >= delays.periodEndsAt)
      Object.assign(delays, { bases: [ms, delays.bases[0]], periodEndsAt: now + BASE_PERIOD_MS });
    delays.bases[0] = Math.min(delays.bases[0], ms);
    delays.latest = [...delays.latest, ms].slice(-FILTERED_SAMPLES);
    return Math.min(...delays.latest) - Math.min(...delays.bases);
  }
}
