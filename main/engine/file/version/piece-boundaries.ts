import type { ByteRange } from '../../../../common/downloads.ts';
import { KiB } from '../../../../common/limits.ts';
import type { PartFacts } from '../../disk/sidecar.ts';
import { sampleAt } from './samples.ts';

const EACH_SIDE = 4 * KiB;
/** These limits are for boundaries between two proven pieces. Any other may be the only sign of a mixture. */
const MOST_PROVEN_CHECKED = 64;
const MOST_PROVEN_KEPT = 256;

function thinned(offsets: number[], most: number): number[] {
  const step = Math.ceil(offsets.length / most);
  return offsets.filter((_, index) => index % step === 0);
}

/**
 * Where the bytes of one response meet those of another. If two pieces came from different versions, a single request
 * across their boundary will differ from one of them. A sample inside a piece may reach the very node that served it.
 */
export class PieceBoundaries {
  readonly #facts: PartFacts;
  #offsets: number[];
  #thinsAt = 2 * MOST_PROVEN_KEPT;

  constructor(facts: PartFacts, written: ByteRange[]) {
    this.#facts = facts;
    this.#offsets = facts.boundaries ?? written.map(([start]) => start);
  }

  /** Before the bytes are written, so that no checkpoint claims them without their boundary. */
  add(offset: number): void {
    if (this.#offsets.length >= this.#thinsAt) {
      this.#offsets = this.#withFewerProven(MOST_PROVEN_KEPT);
      this.#thinsAt = 2 * Math.max(MOST_PROVEN_KEPT, this.#offsets.length);
    }
    this.#offsets.push(offset);
    if (this.#facts.boundaries) this.#facts.boundaries = this.#offsets;
  }

  /** A reply did not prove its version. From now on the boundaries are saved with the progress, and checked at the end. */
  doubt(): void {
    this.#facts.boundaries = this.#offsets;
  }

  /** What to compare with the server: the file's first bytes, which are its oldest, and each boundary. */
  samples(): ByteRange[] {
    if (!this.#facts.boundaries) return [];
    const size = this.#facts.identity.size ?? 0;
    const inner = this.#withFewerProven(MOST_PROVEN_CHECKED).filter((offset) => offset > 0 && offset < size);
    const around = (offset: number): ByteRange => [Math.max(0, offset - EACH_SIDE), Math.min(size, offset + EACH_SIDE)];
    return [sampleAt(0, size), ...inner.map(around)];
  }

  /** Every boundary of an unproven piece, and at most `most` of the others. */
  #withFewerProven(most: number): number[] {
    const unproven = this.#facts.unproven ?? [];
    const touchesUnproven = (offset: number): boolean =>
      unproven.some(([start, end]) => start <= offset && offset <= end);
    const proven = this.#offsets.filter((offset) => !touchesUnproven(offset));
    return [...new Set([...unproven.flat(), ...this.#offsets.filter(touchesUnproven), ...thinned(proven, most)])];
  }
}
