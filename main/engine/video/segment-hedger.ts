import type { Context, Meter } from './stream-client.ts';

const CHECK_MS = 100;
const SHORTEST_WAIT_MS = 400;
const MOST_SPARES = 4;
const SAMPLES = 15;
const LOST = new Error('Another request finished first');

/** Sends a second request for a segment that takes far longer than the others did. The first to finish counts. */
export class SegmentHedger {
  /** The requests in flight. */
  readonly meters = new Set<Meter>();
  readonly #context: Context;
  readonly #isHeldBack: () => boolean;
  readonly #recentMs: number[] = [];
  #spares = 0;

  /** While `isHeldBack`, a segment's time says nothing about its server. */
  constructor(context: Context, isHeldBack: () => boolean) {
    this.#isHeldBack = isHeldBack;
    this.#context = context;
  }

  async run<Value>(
    signal: AbortSignal,
    request: (signal: AbortSignal, meter: Meter) => Promise<Value>,
  ): Promise<Value> {
    signal.throwIfAborted();
    const { clock } = this.#context.engine;
    const running = new Set<AbortController>();
    const abortAll = (): void => {
      for (const stop of running) stop.abort(signal.reason ?? LOST);
    };
    const send = async (meter: Meter): Promise<Value> => {
      const stop = new AbortController();
      running.add(stop);
      this.meters.add(meter);
      try {
        const value = await request(stop.signal, meter);
        if (this.#recentMs.push(clock.now() - (meter.startedAt ?? 0)) > SAMPLES) this.#recentMs.shift();
        return value;
      } finally {
        running.delete(stop);
        this.meters.delete(meter);
      }
    };

    let watch: NodeJS.Timeout | undefined;
    signal.addEventListener('abort', abortAll);
    try {
      return await new Promise<Value>((resolve, reject) => {
        const first: Meter = { received: 0 };
        const failed = (error: unknown): void => void (running.size === 0 && reject(error));
        send(first).then(resolve, failed);
        watch = setInterval(() => {
          if (signal.aborted || !this.#isSlow(first)) return;
          clearInterval(watch);
          this.#spares++;
          send({ received: 0 })
            .then(resolve, failed)
            .finally(() => this.#spares--);
        }, CHECK_MS);
      });
    } finally {
      clearInterval(watch);
      signal.removeEventListener('abort', abortAll);
      abortAll();
    }
  }

  #isSlow({ startedAt, received, length, isGivingWay }: Meter): boolean {
    const { engine } = this.#context;
    const usualMs = this.#recentMs.toSorted((a, b) => a - b)[this.#recentMs.length >> 1];
    if (
      startedAt === undefined ||
      usualMs === undefined ||
      this.#spares >= MOST_SPARES ||
      isGivingWay ||
      this.#isHeldBack()
    )
      return false;
    const elapsedMs = engine.clock.now() - startedAt;
    const leftMs = length && received ? (elapsedMs * (length - received)) / received : elapsedMs;
    return elapsedMs > Math.max(SHORTEST_WAIT_MS, 3 * usualMs) && leftMs > usualMs;
  }
}
