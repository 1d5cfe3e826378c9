import type { ByteRange } from '../../../common/downloads.ts';
import type { Engine } from '../engine.ts';
import { Fault } from '../fault.ts';
import type { Endpoint } from '../http/endpoint.ts';
import { compareContent, type Identity } from '../policy/identity.ts';
import { backoffMs } from '../policy/retry.ts';
import type { Tenant } from '../sharing/host-gate.ts';
import type { KnownFile } from './ask.ts';
import type { Context } from './context.ts';
import { fetchSample, type Sample, spreadSamples } from './samples.ts';

const SAMPLES = 5;
const TRIES = 3;

/** Compares mirrors with the leading link by size, digests and samples, before any gets work. */
export class MirrorCheck {
  readonly #engine: Engine;
  readonly #lead: Endpoint;
  readonly #known: KnownFile;
  readonly #signal: AbortSignal;
  /** Its own tenant, so that the transfer makes room for it at a host's limit. */
  readonly #tenant: Tenant;
  #references: Promise<Sample[]> | undefined;

  constructor({ engine, endpoints, tenant }: Context, known: KnownFile, signal: AbortSignal) {
    this.#engine = engine;
    this.#lead = endpoints[0] as Endpoint;
    this.#known = known;
    this.#signal = signal;
    this.#tenant = { ceiling: tenant.ceiling };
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
    return Promise.all(ranges.map((range) => this.#sample(endpoint, range)));
  }

  async #sample(endpoint: Endpoint, range: ByteRange): Promise<Sample> {
    for (let tries = 1; ; tries++) {
      const slot = await this.#engine.gate(endpoint.origin).take(this.#tenant, this.#signal);
      try {
        return await fetchSample(endpoint, range, this.#known, this.#signal);
      } catch (error) {
        if (!(error instanceof Fault) || error.kind === 'denied' || tries >= TRIES) throw error;
        slot.gate.refused(slot, error);
      } finally {
        slot.gate.release(slot);
      }
      await this.#engine.clock.sleep(backoffMs(tries, 1000), this.#signal);
    }
  }
}
