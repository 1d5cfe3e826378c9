import type { Endpoint } from '../http/endpoint.ts';
import { compareContent, type Identity } from '../policy/identity.ts';
import type { KnownFile } from './ask.ts';
import type { Context } from './context.ts';
import { Patience } from './patience.ts';
import { fewTries } from './persist.ts';
import { fetchSample, type Sample, spreadSamples } from './samples.ts';

const SAMPLES = 5;
const TRIES = 3;

/** Compares mirrors with the leading link by size, digests and samples, before any gets work. */
export class MirrorCheck {
  readonly #context: Context;
  readonly #lead: Endpoint;
  readonly #known: KnownFile;
  #references: Promise<Sample[]> | undefined;

  constructor(context: Context, lead: Endpoint, known: KnownFile, signal: AbortSignal) {
    // Its own tenant, so that the transfer makes room for it at a host's limit. Its waits are not the download's.
    const tenant = { ceiling: context.tenant.ceiling };
    this.#context = { ...context, tenant, signal, patience: new Patience(context.engine, () => {}) };
    this.#lead = lead;
    this.#known = known;
  }

  /** The mirror's own identity if it serves the same file. */
  async prove(mirror: Endpoint): Promise<Identity | undefined> {
    this.#references ??= this.#samplesOf(this.#lead);
    const [references, samples] = await Promise.all([this.#references, this.#samplesOf(mirror)]);
    const agrees = ({ identity, bytes }: Sample, index: number): boolean => {
      const ours = (references[index] as Sample).bytes;
      const length = Math.min(ours.length, bytes.length);
      return (
        compareContent(this.#known.identity, identity) !== 'changed' && ours.compare(bytes, 0, length, 0, length) === 0
      );
    };
    return samples.every(agrees) ? samples[0]?.identity : undefined;
  }

  #samplesOf(endpoint: Endpoint): Promise<Sample[]> {
    const ranges = spreadSamples([[0, this.#known.identity.size ?? 0]], SAMPLES);
    const { longestSilenceMs } = this.#context.engine;
    return Promise.all(
      ranges.map((range) =>
        fetchSample(this.#context, { endpoint, retries: fewTries(TRIES, longestSilenceMs) }, range, this.#known),
      ),
    );
  }
}
