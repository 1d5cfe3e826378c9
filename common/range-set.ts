import type { ByteRange } from './downloads.ts';

/** A set of bytes, kept as sorted ranges that neither overlap nor touch. */
export class RangeSet {
  #ranges: [number, number][] = [];
  #total = 0;

  constructor(ranges: Iterable<ByteRange> = []) {
    for (const [start, end] of ranges) this.add(start, end);
  }

  get total(): number {
    return this.#total;
  }

  /** How many bytes from the start are present without a gap. */
  get prefix(): number {
    const [first] = this.#ranges;
    return first?.[0] === 0 ? first[1] : 0;
  }

  list(): ByteRange[] {
    return this.#ranges.map(([start, end]) => [start, end]);
  }

  /** Returns the parts that were not present before. */
  add(start: number, end: number): ByteRange[] {
    const fresh = this.missing(start, end);
    if (fresh.length === 0) return fresh;
    const merged: [number, number] = [start, end];
    const from = this.#firstReaching(start);
    let to = from;
    for (let range = this.#ranges[to]; range && range[0] <= end; range = this.#ranges[++to]) {
      merged[0] = Math.min(merged[0], range[0]);
      merged[1] = Math.max(merged[1], range[1]);
    }
    this.#ranges.splice(from, to - from, merged);
    for (const [first, last] of fresh) this.#total += last - first;
    return fresh;
  }

  missing(start: number, end: number): ByteRange[] {
    const gaps: ByteRange[] = [];
    let at = start;
    let index = this.#firstReaching(start);
    for (let range = this.#ranges[index]; range && range[0] < end; range = this.#ranges[++index]) {
      if (range[0] > at) gaps.push([at, range[0]]);
      at = Math.max(at, range[1]);
    }
    if (at < end) gaps.push([at, end]);
    return gaps;
  }

  #firstReaching(offset: number): number {
    const index = this.#ranges.findIndex(([, end]) => end >= offset);
    return index === -1 ? this.#ranges.length : index;
  }
}
