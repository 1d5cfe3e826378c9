import type { Endpoint } from '../http/endpoint.ts';
import { compareContent, type Identity } from '../policy/identity.ts';
import type { KnownFile } from './ask.ts';
import { fetchSample, type Sample, spreadSamples } from './samples.ts';

const SAMPLES = 5;

/** Compares mirrors with the leading link by size, digests and samples, before any gets work. */
export class MirrorCheck {
  readonly #lead: Endpoint;
  readonly #known: KnownFile;
  readonly #signal: AbortSignal;
  readonly #references: Promise<Sample>[] = [];

  constructor(lead: Endpoint, known: KnownFile, signal: AbortSignal) {
    this.#lead = lead;
    this.#known = known;
    this.#signal = signal;
  }

  /** The mirror's own identity if it serves the same file. */
  async prove(mirror: Endpoint): Promise<Identity | undefined> {
    const { identity } = this.#known;
    let proven: Identity | undefined;
    for (const [index, range] of spreadSamples([[0, identity.size ?? 0]], SAMPLES).entries()) {
      this.#references[index] ??= fetchSample(this.#lead, range, this.#known, this.#signal);
      const [ours, theirs] = await Promise.all([
        this.#references[index],
        fetchSample(mirror, range, this.#known, this.#signal),
      ]);
      const length = Math.min(ours.bytes.length, theirs.bytes.length);
      if (compareContent(identity, theirs.identity) === 'changed') return undefined;
      if (ours.bytes.compare(theirs.bytes, 0, length, 0, length) !== 0) return undefined;
      proven = theirs.identity;
    }
    return proven;
  }
}
