import { msg } from '../../../common/message.ts';
import { SessionRefusal } from '../credentials/refusals.ts';
import type { Network } from '../network.ts';
import { CertificateError } from '../network-errors.ts';
import { RetryableError, SilenceError } from '../retry/retryable-error.ts';
import { serverKey } from '../server-key.ts';
import { serverBusy } from './replies.ts';
import { FtpSession, LoginRefusedError, type SessionTarget } from './session.ts';

/** Idle sessions count against a server's limit. */
const IDLE_MS = 4000;
const LEAST_CLOSING_WAIT_MS = 500;
/** Node fires a longer timer at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;
const MAX_POOLS = 200;

/** By trust store, which is replaced whenever the network's settings change. */
const pools = new WeakMap<object, Map<string, SessionPool>>();

/** The sessions of one login at one server, over one route. */
export class SessionPool {
  readonly #target: SessionTarget;
  /** Each gives its session once that is free, or nothing if it has been lost. */
  readonly #spare: Promise<FtpSession | undefined>[] = [];
  readonly #idleTimers = new WeakMap<FtpSession, NodeJS.Timeout>();
  #open = 0;
  #hasLoggedIn = false;
  #firstLogin: Promise<unknown> | undefined;
  readonly #refusal = new SessionRefusal();

  private constructor(target: SessionTarget) {
    this.#target = target;
  }

  static async for(network: Network, url: URL): Promise<SessionPool> {
    const [login, { proxy }] = await Promise.all([network.credentials.loginFor(url, url), network.routeTo(url)]);
    const key = JSON.stringify([serverKey(url), login?.user, login?.password, proxy?.href]);
    const known = pools.get(network.trust) ?? new Map<string, SessionPool>();
    const pool = known.get(key) ?? new SessionPool({ network, url, login, traits: {} });
    known.delete(key);
    pools.set(network.trust, known.set(key, pool));
    if (known.size > MAX_POOLS) known.delete(known.keys().next().value as string);
    return pool;
  }

  /**
   * Runs `work` with a session, which is closed if the work fails, is aborted or outlasts `limitMs`.
   * After success the session is the caller's, to `release` or close.
   */
  async use<Value>(
    stop: AbortSignal,
    limitMs: number,
    work: (session: FtpSession, signal: AbortSignal) => Promise<Value>,
  ): Promise<Value> {
    stop.throwIfAborted();
    const attempt = new AbortController();
    const { signal } = attempt;
    const silence = (): void => attempt.abort(new SilenceError(msg`${this.#target.url.host} did not answer.`, limitMs));
    const timer = setTimeout(silence, Math.min(limitMs, LONGEST_TIMER_MS));
    const abort = (): void => attempt.abort(stop.reason);
    let session: FtpSession | undefined;
    stop.addEventListener('abort', abort);
    signal.addEventListener('abort', () => session?.control.close(signal.reason));
    try {
      session = (await this.#takeSpare()) ?? (await this.#logIn(signal));
      signal.throwIfAborted();
      return await work(session, signal);
    } catch (error) {
      // A missing file leaves the session in good order.
      if (session && error instanceof RetryableError && error.code === 'not-found') this.release(session);
      else session?.control.close();
      throw error;
    } finally {
      clearTimeout(timer);
      stop.removeEventListener('abort', abort);
    }
  }

  /** Keeps a session for the next file or range. With `closing`, that is once the server has ended its transfer. */
  release(session: FtpSession, closing?: Promise<unknown>): void {
    const { control } = session;
    const closeAfter = (ms: number): NodeJS.Timeout => setTimeout(() => control.close(), ms).unref();
    control.socket.unref();
    const late = closeAfter(LEAST_CLOSING_WAIT_MS + 3 * session.roundTripMs);
    const free = Promise.resolve(closing).then(
      () => {
        clearTimeout(late);
        this.#idleTimers.set(session, closeAfter(IDLE_MS));
        return session;
      },
      () => void control.close(),
    );
    this.#spare.push(free);
  }

  async #takeSpare(): Promise<FtpSession | undefined> {
    while (this.#spare.length > 0) {
      const session = await this.#spare.shift();
      if (session) clearTimeout(this.#idleTimers.get(session));
      if (session?.control.isReady) {
        session.control.socket.ref();
        return session;
      }
      session?.control.close();
    }
    return undefined;
  }

  /** A password is tried on one connection at a time until it has worked. */
  async #logIn(signal: AbortSignal): Promise<FtpSession> {
    while (this.#firstLogin && !signal.aborted) {
      await Promise.race([this.#firstLogin, new Promise((resolve) => signal.addEventListener('abort', resolve))]);
    }
    signal.throwIfAborted();
    this.#refusal.throwIfRecent();
    const opening = this.#openSession(signal);
    if (this.#target.login && !this.#hasLoggedIn) {
      const done = (): void => {
        this.#firstLogin = undefined;
      };
      this.#firstLogin = opening.then(done, done);
    }
    return opening;
  }

  async #openSession(signal: AbortSignal): Promise<FtpSession> {
    const wasInUse = this.#open > 0;
    try {
      const session = await this.#connect(signal);
      this.#hasLoggedIn = true;
      this.#open++;
      session.control.socket.once('close', () => this.#open--);
      return session;
    } catch (error) {
      if (!(error instanceof LoginRefusedError)) throw error;
      // The same login works on another connection, so this is a limit on sessions, whatever the words.
      if (wasInUse || this.#open > 0) throw serverBusy(this.#target.url, error.reply);
      this.#refusal.remember(error);
      this.#hasLoggedIn = false;
      throw error;
    }
  }

  async #connect(signal: AbortSignal, hasSystemCertificates = false): Promise<FtpSession> {
    const { network, traits } = this.#target;
    const triesTls = traits.tls !== 'not-for-anonymous';
    try {
      return await FtpSession.open(this.#target, signal);
    } catch (error) {
      if (error instanceof CertificateError && error.mayBeTrustedElsewhere && !hasSystemCertificates) {
        await network.trust.addSystemCertificates();
        return this.#connect(signal, true);
      }
      // The server has proved who it is, and has then said that it serves anonymous users only without TLS.
      if (error instanceof LoginRefusedError && triesTls && traits.tls === 'not-for-anonymous') {
        return this.#connect(signal, hasSystemCertificates);
      }
      throw error;
    }
  }
}
