import { RetryTracker } from '../../../net/retry/retry-tracker.ts';
import { fewTries } from '../../../net/retry/with-retries.ts';
import type { Endpoint } from '../../transports/endpoint.ts';
import type { FileIdentity, KnownFile } from '../../transports/transport.ts';
import type { Context } from '../context.ts';
import { compareContent } from './compare.ts';
import { fetchSample, type Sample, spreadSamples } from './samples.ts';

const SAMPLES = 5;
const TRIES = 3;

/** Compares mirrors with the leading link by size, digests and samples, before any gets work. */
export class MirrorCheck {
  readonly #context: Context;
  readonly #primary: Endpoint;
  readonly #known: KnownFile;
  #references: Promise<Sample[]> | undefined;

  constructor(context: Context, primary: Endpoint, known: KnownFile, signal: AbortSignal) {
    // Its own slot owner, so that the transfer makes room for it at a host's limit. Its waits are not the download's.
    const owner = { ceiling: context.owner.ceiling };
    this.#context = { ...context, owner, signal, retries: new RetryTracker(context.engine, () => {}) };
    this.#primary = primary;
    this.#known = known;
  }

  /** The mirror's own identity if it serves the same file. */
  async prove(mirror: Endpoint): Promise<FileIdentity | undefined> {
    this.#references ??= this.#samplesOf(this.#primary);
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
        fetchSample(this.#context, { endpoint, policy: fewTries(TRIES, longestSilenceMs) }, range, this.#known),
      ),
    );
  }
}
