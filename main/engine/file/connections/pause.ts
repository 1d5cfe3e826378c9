const LONGEST_MS = 120_000;

/** A time before which something is not tried again. Each failure puts it further off. */
export class Pause {
  until = Number.NEGATIVE_INFINITY;
  readonly #firstMs: number;
  #lengthMs: number;

  constructor(firstMs: number) {
    this.#firstMs = this.#lengthMs = firstMs;
  }

  extend(now: number, factor: number): void {
    this.until = now + this.#lengthMs;
    this.#lengthMs = Math.min(LONGEST_MS, this.#lengthMs * factor);
  }

  reset(): void {
    this.until = Number.NEGATIVE_INFINITY;
    this.#lengthMs = this.#firstMs;
  }
}
