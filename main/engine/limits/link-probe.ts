import type { Clock } from '../../net/clock.ts';
import { trace } from '../../net/trace.ts';

const FRESH_MS = 500;
const BASE_KEPT_MS = 10 * 60_000;
/** Below this the host is on the same network, where this computer's own delays drown a queue's. */
const NEAR_MS = 3;
/** Delay beyond the base round trip that counts as a queue, and not as jitter. */
const QUEUE = { leastMs: 8, shareOfBase: 0.1 };

export interface LinkDelay {
  roundTripMs: number;
  /** Packets wait somewhere on the way, which means that the link is full. */
  isQueued: boolean;
}

/** Compares the round trip to a host under load with the shortest that it has had. */
export class LinkProbe {
  readonly #clock: Clock;
  #base: { ms: number; at: number } | undefined;
  #latest: { delay: LinkDelay | undefined; at: number } | undefined;
  #isMeasuring = false;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Before a transfer has had time to fill a queue. */
  measureBase(measure: () => Promise<number | undefined>): void {
    if (this.#base && this.#clock.now() - this.#base.at < BASE_KEPT_MS) return;
    this.#base = undefined;
    this.#measure(measure, () => {});
  }

  /** Undefined where it cannot be told, as through a proxy. */
  read(measure: () => Promise<number | undefined>): LinkDelay | 'measuring' | undefined {
    if (this.#isMeasuring) return 'measuring';
    if (!this.#base || this.#base.ms < NEAR_MS) return undefined;
    if (this.#latest && this.#clock.now() - this.#latest.at < FRESH_MS) return this.#latest.delay;
    const baseMs = this.#base.ms;
    this.#measure(measure, (roundTripMs) => {
      const isQueued = (roundTripMs ?? 0) - baseMs > Math.max(QUEUE.leastMs, baseMs * QUEUE.shareOfBase);
      trace(() => `The round trip is ${roundTripMs?.toFixed()} ms, and was ${baseMs.toFixed()} ms at best.`);
      this.#latest = {
        delay: roundTripMs === undefined ? undefined : { roundTripMs, isQueued },
        at: this.#clock.now(),
      };
    });
    return 'measuring';
  }

  #measure(measure: () => Promise<number | undefined>, onResult: (ms: number | undefined) => void): void {
    if (this.#isMeasuring) return;
    this.#isMeasuring = true;
    void measure().then((ms) => {
      this.#isMeasuring = false;
      if (ms !== undefined && ms < (this.#base?.ms ?? Number.POSITIVE_INFINITY))
        this.#base = { ms, at: this.#clock.now() };
      onResult(ms);
    });
  }
}
