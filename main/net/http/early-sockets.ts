import type { Agent } from 'node:http';
import { isIP } from 'node:net';
import type { Duplex } from 'node:stream';
import type { ConnectOptions } from '../happy-eyeballs.ts';

type Target = ConnectOptions & { servername?: string };
type OnSocket = (error: Error | null, socket: Duplex) => void;

interface EarlySocket {
  key: string;
  /** Missing while the host's addresses are being tried. */
  socket?: Duplex;
  /** The request that took it before then. */
  taker?: OnSocket;
  discard(): void;
}

const UNFIT_AFTER = ['data', 'end', 'timeout', 'error', 'close'];

/** A TLS socket is verified for one name, so it serves no request that names another. */
const keyOf = ({ host, port, servername }: Target): string => `${host} ${port} ${servername}`;

/** Sockets that an agent opens before they are asked for, so that their handshakes overlap other work. */
export class EarlySockets {
  readonly #options: Target;
  readonly #connect: Agent['createConnection'];
  readonly #waiting = new Set<EarlySocket>();

  /** `options` are those that the agent was made with. */
  constructor(agent: Agent, options: Target) {
    this.#options = options;
    this.#connect = agent.createConnection.bind(agent);
    agent.createConnection = (target, callback) => this.#take(target, callback);
  }

  open(url: URL): void {
    const host = url.hostname.replace(/^\[|\]$/g, '');
    const port = url.port || (url.protocol === 'https:' ? 443 : 80);
    const attempts = new AbortController();
    const target = { host, port, servername: isIP(host) ? '' : host, noDelay: true, connectSignal: attempts.signal };
    const early: EarlySocket = {
      key: keyOf(target),
      // The request then connects by itself, and reports what is wrong.
      discard: () => {
        this.#waiting.delete(early);
        attempts.abort();
        early.socket?.destroy();
      },
    };
    const onSocket: OnSocket = (error, socket) => {
      if (early.taker) return early.taker(error, socket);
      if (error) return early.discard();
      early.socket = socket;
      for (const event of UNFIT_AFTER) socket.on(event, early.discard);
    };
    this.#waiting.add(early);
    const socket = this.#connect({ ...this.#options, ...target }, onSocket);
    if (socket) onSocket(null, socket);
    else setTimeout(() => early.socket || early.taker || early.discard(), this.#options.timeout).unref();
  }

  /** Oldest first, as a server that takes one connection at a time serves them. */
  #take(target: Target, callback?: OnSocket): Duplex | null | undefined {
    const early = [...this.#waiting].find(({ key, socket }) => key === keyOf(target) && !socket?.destroyed);
    if (!early) return this.#connect(target, callback);
    this.#waiting.delete(early);
    for (const event of UNFIT_AFTER) early.socket?.off(event, early.discard);
    if (early.socket) return early.socket;
    early.taker = callback;
    target.connectSignal?.addEventListener('abort', early.discard);
    return undefined;
  }
}
