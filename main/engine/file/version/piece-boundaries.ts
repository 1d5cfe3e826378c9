import type { ByteRange } from '../../../../common/downloads.ts';
import { KiB } from '../../../../common/limits.ts';
import type { PartFacts } from '../../disk/sidecar.ts';
import { sampleAt } from './samples.ts';

const EACH_SIDE = 4 * KiB;
const MOST_CHECKED = 64;
const MOST_KEPT = 512;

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

  constructor(facts: PartFacts, written: ByteRange[]) {
    this.#facts = facts;
    this.#offsets = facts.boundaries ?? written.map(([start]) => start);
  }

  /** Before the bytes are written, so that no checkpoint claims them without their boundary. */
  add(offset: number): void {
    if (this.#offsets.push(offset) > MOST_KEPT) this.#offsets = thinned(this.#offsets, MOST_KEPT);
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
    const inner = [...new Set(this.#offsets)].filter((offset) => offset > 0);
    const around = (offset: number): ByteRange => [Math.max(0, offset - EACH_SIDE), Math.min(size, offset + EACH_SIDE)];
    return [sampleAt(0, size), ...thinned(inner, MOST_CHECKED).map(around)];
  }
}
