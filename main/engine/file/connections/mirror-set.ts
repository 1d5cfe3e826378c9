import { toProblem } from '../../../../common/errors.ts';
import { type Message, msg } from '../../../../common/message.ts';
import type { HostGate, Slot } from '../../limits/host-gate.ts';
import type { Endpoint } from '../../transports/endpoint.ts';
import type { KnownFile } from '../../transports/transport.ts';
import type { Context } from '../context.ts';
import { MirrorCheck } from '../version/mirror-check.ts';
import type { Connection } from './connection.ts';
import { Mirror } from './mirror.ts';
import { quantile } from './work-stealing.ts';

/** Where a transfer's first connection goes: the user's link, or a mirror that stands in for a dead one. */
export type Primary = Pick<Mirror, 'endpoint' | 'identity'>;

/** The link and its proven mirrors, and which of them gets the next connection. */
export class MirrorSet {
  readonly primary: Mirror;
  readonly #all = new Set<Mirror>();
  readonly #context: Context;
  readonly #known: KnownFile;
  readonly #connections: ReadonlySet<Connection>;

  constructor(context: Context, primary: Primary, known: KnownFile, connections: ReadonlySet<Connection>) {
    this.#context = context;
    this.#known = known;
    this.#connections = connections;
    this.primary = new Mirror(primary.endpoint, primary.identity);
    this.#all.add(this.primary);
  }

  get primaryGate(): HostGate {
    return this.#context.engine.gate(this.primary.endpoint.location);
  }

  /** Proves the mirrors in the background. Each joins as soon as it has passed. */
  addMirrors(signal: AbortSignal, onJoin: () => void): void {
    const check = new MirrorCheck(this.#context, this.primary.endpoint, this.#known, signal);
    const join = async (endpoint: Endpoint): Promise<void> => {
      const identity = await check.prove(endpoint);
      if (!identity) return this.#explain(endpoint, msg`It serves a different file.`);
      this.#all.add(new Mirror(endpoint, identity));
      onJoin();
    };
    for (const endpoint of this.#context.mirrors) {
      if (endpoint === this.primary.endpoint) continue;
      join(endpoint).catch((error: unknown) => signal.aborted || this.#explain(endpoint, toProblem(error)));
    }
  }

  dismiss(mirror: Mirror, reason: Message): void {
    this.#all.delete(mirror);
    this.#explain(mirror.endpoint, reason);
  }

  measure(rateOf: (connection: Connection) => number | undefined): void {
    if (this.#all.size === 1) return;
    for (const mirror of this.#all) {
      const rates = this.#on(mirror).flatMap((connection) => rateOf(connection) ?? []);
      mirror.rate = quantile(rates, 0.5) ?? mirror.rate;
    }
  }

  /** A slot on the mirror whose connections are fastest. One whose speed is unknown gets a chance to show it. */
  offer(now: number, owner = this.#context.owner): { mirror: Mirror; slot: Slot } | undefined {
    const best = Math.max(1, ...[...this.#all].map(({ rate }) => rate ?? 0));
    const ranked = [...this.#all]
      .map((mirror) => {
        const connections = this.#on(mirror);
        const pending = connections.filter(({ answeredAt }) => answeredAt === undefined).length;
        const live = Math.max(1, connections.length - pending);
        return { mirror, pending, expectedRate: ((mirror.rate ?? best * 2) * live) / (live + pending) };
      })
      // A mirror that keeps failing is tried with one request at a time.
      .filter(({ mirror, pending }) => mirror.isReady(now) && (mirror.failures < 2 || pending === 0))
      .sort((a, b) => b.expectedRate - a.expectedRate);
    for (const { mirror } of ranked) {
      const slot = this.#context.engine.gate(mirror.endpoint.location).tryTake(owner);
      if (slot) return { mirror, slot };
    }
    return undefined;
  }

  hasFreshAlternative(to: Mirror): boolean {
    return [...this.#all].some((mirror) => mirror !== to && mirror.failures === 0);
  }

  endBackoff(): void {
    for (const mirror of this.#all) mirror.readyAt = Number.NEGATIVE_INFINITY;
  }

  #on(mirror: Mirror): Connection[] {
    return [...this.#connections].filter((connection) => connection.mirror === mirror);
  }

  #explain(endpoint: Endpoint, reason: Message): void {
    this.#context.note(msg`The mirror ${new URL(endpoint.link).host} is not used. ${reason}`);
  }
}
