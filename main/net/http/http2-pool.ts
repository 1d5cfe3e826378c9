import { once } from 'node:events';
import { isIP } from 'node:net';
import { connect, type SecureContext, type TLSSocket } from 'node:tls';
import { connectRacing } from '../happy-eyeballs.ts';
import { trace } from '../trace.ts';
import type { Http2Response, Http2Session } from './http2-session.ts';

const HANDSHAKE_MS = 4000;
const LEAST_QUIET_MS = 1000;
/** How long an origin stays on HTTP/1.1 once its HTTP/2 was missing or has failed. */
const AVOID_MS = 10 * 60_000;
const MOST_REMEMBERED = 1000;

/** At most one HTTP/2 session for each origin. Whatever goes wrong is left for HTTP/1.1 to mend or report. */
export class Http2Pool {
  readonly #secureContext: SecureContext | undefined;
  readonly #idleMs: number;
  readonly #sessions = new Map<string, Promise<Http2Session | undefined>>();
  readonly #avoidedUntil = new Map<string, number>();

  constructor(secureContext: SecureContext | undefined, idleMs: number) {
    this.#secureContext = secureContext;
    this.#idleMs = idleMs;
  }

  /** Undefined if the request is to go over HTTP/1.1. */
  async get(url: URL, headers: Record<string, string>, signal: AbortSignal): Promise<Http2Response | undefined> {
    // Twice, because a session that the server retires turns its last requests away.
    for (let tries = 0; tries < 2; tries++) {
      const opening = this.open(url);
      const session = await opening;
      if (!session || signal.aborted) break;
      const response = session.isOpen ? await session.get(url, headers, signal) : undefined;
      if (response || session.isOpen) return response;
      if (this.#sessions.get(url.origin) === opening) this.#sessions.delete(url.origin);
    }
    return undefined;
  }

  open(url: URL): Promise<Http2Session | undefined> | undefined {
    const { origin, protocol } = url;
    if (protocol !== 'https:' || performance.now() < (this.#avoidedUntil.get(origin) ?? 0)) return undefined;
    const known = this.#sessions.get(origin);
    if (known) return known;
    const opening = this.#connect(url).catch(() => this.#avoid(url, 'no session could be opened'));
    if (this.#sessions.size >= MOST_REMEMBERED) this.#sessions.clear();
    this.#sessions.set(origin, opening);
    return opening;
  }

  async #connect(url: URL): Promise<Http2Session | undefined> {
    const startedAt = performance.now();
    const [socket, { Http2Session }] = await Promise.all([this.#handshake(url), import('./http2-session.ts')]);
    if (socket.alpnProtocol !== 'h2' || socket.destroyed) {
      socket.destroy();
      return this.#avoid(url, 'it is not offered');
    }
    trace(() => `Small files from ${url.host} share an HTTP/2 connection.`);
    return new Http2Session(url.origin, socket, {
      idleMs: this.#idleMs,
      quietMs: Math.max(LEAST_QUIET_MS, 2 * (performance.now() - startedAt)),
      onBroken: (reason) => this.#avoid(url, reason),
    });
  }

  async #handshake(url: URL): Promise<TLSSocket> {
    const host = url.hostname.replace(/^\[|\]$/g, '');
    const port = Number(url.port || 443);
    const signal = AbortSignal.timeout(HANDSHAKE_MS);
    const socket = connect({
      host,
      port,
      socket: isIP(host) ? undefined : await connectRacing(host, port, signal),
      servername: isIP(host) ? '' : host,
      ALPNProtocols: ['h2', 'http/1.1'],
      secureContext: this.#secureContext,
      rejectUnauthorized: true,
    });
    // A request's own timers keep the process alive.
    socket.on('error', () => {}).unref();
    await once(socket, 'secureConnect', { signal }).catch((error: unknown) => {
      socket.destroy();
      throw error;
    });
    return socket;
  }

  #avoid({ origin, host }: URL, reason: string): undefined {
    if (this.#sessions.delete(origin)) trace(() => `HTTP/2 is not used for ${host}: ${reason}.`);
    if (this.#avoidedUntil.size >= MOST_REMEMBERED) this.#avoidedUntil.clear();
    this.#avoidedUntil.set(origin, performance.now() + AVOID_MS);
    return undefined;
  }
}
