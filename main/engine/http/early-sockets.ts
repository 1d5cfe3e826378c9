import type { Agent, ClientRequestArgs } from 'node:http';
import { isIP } from 'node:net';
import type { Duplex } from 'node:stream';

type Target = ClientRequestArgs & { servername?: string };

const UNFIT_AFTER = ['data', 'end', 'timeout', 'error', 'close'];

/** A TLS socket is verified for one name, so it serves no request that names another. */
const keyOf = ({ host, port, servername }: Target): string => `${host} ${port} ${servername}`;

/** Sockets that an agent opens before they are asked for, so that their handshakes overlap other work. */
export class EarlySockets {
  readonly #options: Target;
  readonly #connect: Agent['createConnection'];
  readonly #waiting = new Map<Duplex, { key: string; discard(): void }>();

  /** `options` are those that the agent was made with. */
  constructor(agent: Agent, options: Target) {
    this.#options = options;
    this.#connect = agent.createConnection.bind(agent);
    agent.createConnection = (target, callback) => this.#take(target) ?? this.#connect(target, callback);
  }

  open(url: URL): void {
    const host = url.hostname.replace(/^\[|\]$/g, '');
    const port = url.port || (url.protocol === 'https:' ? 443 : 80);
    const target = { host, port, servername: isIP(host) ? '' : host };
    const socket = this.#connect({ ...this.#options, ...target, noDelay: true } as Target) as Duplex;
    // The request then connects by itself, and reports what is wrong.
    const discard = (): void => {
      this.#waiting.delete(socket);
      socket.destroy();
    };
    for (const event of UNFIT_AFTER) socket.on(event, discard);
    this.#waiting.set(socket, { key: keyOf(target), discard });
  }

  /** Oldest first, as a server that takes one connection at a time serves them. */
  #take(target: Target): Duplex | undefined {
    for (const [socket, { key, discard }] of this.#waiting) {
      if (key !== keyOf(target) || socket.destroyed) continue;
      this.#waiting.delete(socket);
      for (const event of UNFIT_AFTER) socket.off(event, discard);
      return socket;
    }
    return undefined;
  }
}
