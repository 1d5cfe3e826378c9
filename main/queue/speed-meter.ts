const SPEED_WINDOW_MS = 2000;
/** Time left follows a longer average, so that it counts down instead of jumping about. */
const ESTIMATE_WINDOW_MS = 8000;
const LEAST_SPAN_MS = 100;

/** Speed from a growing count of bytes. */
export class SpeedMeter {
  readonly #samples: { at: number; bytes: number }[];

  constructor(now: number) {
    this.#samples = [{ at: now, bytes: 0 }];
  }

  measure(bytes: number, now: number): { speed: number; steadySpeed: number } {
    if (now - (this.#samples.at(-1)?.at ?? 0) >= LEAST_SPAN_MS) this.#samples.push({ at: now, bytes });
    while ((this.#samples[1]?.at ?? now) < now - ESTIMATE_WINDOW_MS) this.#samples.shift();
    const over = (windowMs: number): number => {
      const from = this.#samples.findLast(({ at }) => at <= now - windowMs) ?? this.#samples[0];
      return from && now - from.at >= LEAST_SPAN_MS ? Math.round(((bytes - from.bytes) / (now - from.at)) * 1000) : 0;
    };
    return { speed: over(SPEED_WINDOW_MS), steadySpeed: over(ESTIMATE_WINDOW_MS) };
  }
}
