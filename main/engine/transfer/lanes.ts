import { toProblem } from '../../../common/errors.ts';
import type { Endpoint } from '../http/endpoint.ts';
import { quantile } from '../policy/stealing.ts';
import type { HostGate, Slot } from '../sharing/host-gate.ts';
import type { KnownFile } from './ask.ts';
import type { Connection } from './connection.ts';
import type { Context } from './context.ts';
import { Lane } from './lane.ts';
import { MirrorCheck } from './mirrors.ts';

/** Where a transfer's first connection goes: the user's link, or a mirror that stands in for a dead one. */
export type Lead = Pick<Lane, 'endpoint' | 'identity'>;

/** The link and its proven mirrors, and which of them gets the next connection. */
export class Lanes {
  readonly lead: Lane;
  readonly #all = new Set<Lane>();
  readonly #context: Context;
  readonly #known: KnownFile;
  readonly #connections: ReadonlySet<Connection>;

  constructor(context: Context, lead: Lead, known: KnownFile, connections: ReadonlySet<Connection>) {
    this.#context = context;
    this.#known = known;
    this.#connections = connections;
    this.lead = new Lane(lead.endpoint, lead.identity);
    this.#all.add(this.lead);
  }

  get leadGate(): HostGate {
    return this.#context.engine.gate(this.lead.endpoint.origin);
  }

  /** Proves the mirrors in the background. Each joins as soon as it has passed. */
  addMirrors(signal: AbortSignal, onJoin: () => void): void {
    const check = new MirrorCheck(this.#context, this.lead.endpoint, this.#known, signal);
    const join = async (endpoint: Endpoint): Promise<void> => {
      const identity = await check.prove(endpoint);
      if (!identity) return this.#explain(endpoint, 'It serves a different file.');
      this.#all.add(new Lane(endpoint, identity));
      onJoin();
    };
    for (const endpoint of this.#context.mirrors) {
      if (endpoint === this.lead.endpoint) continue;
      join(endpoint).catch((error: unknown) => signal.aborted || this.#explain(endpoint, toProblem(error).message));
    }
  }

  dismiss(lane: Lane, reason: string): void {
    this.#all.delete(lane);
    this.#explain(lane.endpoint, reason);
  }

  measure(rateOf: (connection: Connection) => number | undefined): void {
    if (this.#all.size === 1) return;
    for (const lane of this.#all) {
      const rates = this.#on(lane).flatMap((connection) => rateOf(connection) ?? []);
      lane.rate = quantile(rates, 0.5) ?? lane.rate;
    }
  }

  /** A slot on the lane whose connections are fastest. One whose speed is unknown gets a chance to show it. */
  offer(now: number, tenant = this.#context.tenant): { lane: Lane; slot: Slot } | undefined {
    const best = Math.max(1, ...[...this.#all].map(({ rate }) => rate ?? 0));
    const ranked = [...this.#all]
      .map((lane) => {
        const connections = this.#on(lane);
        const pending = connections.filter(({ answeredAt }) => answeredAt === undefined).length;
        const live = Math.max(1, connections.length - pending);
        return { lane, pending, promise: ((lane.rate ?? best * 2) * live) / (live + pending) };
      })
      // A lane that keeps failing is tried with one request at a time.
      .filter(({ lane, pending }) => lane.isReady(now) && (lane.failures < 2 || pending === 0))
      .sort((a, b) => b.promise - a.promise);
    for (const { lane } of ranked) {
      const slot = this.#context.engine.gate(lane.endpoint.origin).tryTake(tenant);
      if (slot) return { lane, slot };
    }
    return undefined;
  }

  hasFreshAlternative(to: Lane): boolean {
    return [...this.#all].some((lane) => lane !== to && lane.failures === 0);
  }

  wake(): void {
    for (const lane of this.#all) lane.readyAt = Number.NEGATIVE_INFINITY;
  }

  #on(lane: Lane): Connection[] {
    return [...this.#connections].filter((connection) => connection.lane === lane);
  }

  #explain(endpoint: Endpoint, reason: string): void {
    this.#context.note(`The mirror ${new URL(endpoint.source.link).host} is not used. ${reason}`);
  }
}
