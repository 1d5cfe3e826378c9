/** A growing count of bytes over time, from which the rate of any recent span can be read. */
export class RateHistory {
  readonly #keptMs: number;
  readonly #points: { at: number; bytes: number }[] = [];

  constructor(keptMs: number) {
    this.#keptMs = keptMs;
  }

  add(at: number, bytes: number): void {
    this.#points.push({ at, bytes });
    while (at - (this.#points[1]?.at ?? at) > this.#keptMs) this.#points.shift();
  }

  /** Bytes a second between two moments, or over as much of that span as is known. */
  rate(from: number, to = Number.POSITIVE_INFINITY): number {
    const [first, last] = [from, to].map(
      (moment) => this.#points.findLast(({ at }) => at <= moment) ?? this.#points[0],
    );
    return first && last && last.at > first.at ? ((last.bytes - first.bytes) / (last.at - first.at)) * 1000 : 0;
  }
}
