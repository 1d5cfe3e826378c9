import type { Network } from '../../net/network.ts';
import type { Source } from '../../net/source.ts';
import { transportFor } from './registry.ts';
import type { CheckedResponse, RangeRequest, Transport } from './transport.ts';

/** A link or a mirror: its transport, and how long it takes to answer. */
export class Endpoint {
  /** As the user knows it. */
  readonly link: string;
  /** How long its last good response took to begin. */
  setupMs: number | undefined;
  readonly #url: URL;
  readonly #create: () => Promise<Transport>;
  #creating: Promise<Transport> | undefined;
  #transport: Transport | undefined;

  /** `name` is the one that the user chose for the file. */
  constructor(source: Source, network: Network, name?: string) {
    this.link = source.link;
    this.#url = new URL(source.link);
    this.#create = async () => (await transportFor(this.#url))(source, network, { name });
  }

  /** Where the bytes come from, as far as is known. */
  get location(): URL {
    return this.#transport?.location ?? this.#url;
  }

  get hasCheapRanges(): boolean {
    return this.#transport?.hasCheapRanges ?? false;
  }

  async measureRoundTrip(): Promise<number | undefined> {
    return this.#transport?.measureRoundTrip?.();
  }

  /** Some servers answer at once and then take their time, so this returns only with the first byte. */
  async open(request: RangeRequest): Promise<CheckedResponse> {
    this.#creating ??= this.#create();
    this.#transport ??= await this.#creating;
    const response = await this.#transport.open(request);
    const answeredAt = performance.now();
    if (response.extent.size !== 0) await response.body.peek(1);
    response.setupMs += performance.now() - answeredAt;
    this.setupMs = response.setupMs;
    return response;
  }
}
