import { createHash } from 'node:crypto';
import { userInfo } from 'node:os';
import { msg } from '../../../common/message.ts';
import { socksProxyFor } from '../connect.ts';
import { SessionRefusal } from '../credentials/refusals.ts';
import type { Network } from '../network.ts';
import { RetryableError } from '../retry/retryable-error.ts';
import { serverKey } from '../server-key.ts';
import { LoginRefusedError } from './authentication.ts';
import type { Wait } from './handshake.ts';
import { findIdentities } from './identities.ts';
import { openSession } from './open-session.ts';
import type { SftpSession } from './session.ts';

/** Idle sessions count against a server's limit. */
const IDLE_MS = 4000;
/** By default OpenSSH starts to turn everyone away when ten logins are under way (MaxStartups). */
const MOST_LOGINS_AT_ONCE = 5;

function untilAborted(work: Promise<unknown>, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      signal.removeEventListener('abort', done);
      resolve();
    };
    signal.addEventListener('abort', done);
    work.then(done, done);
  });
}

/** The sessions of one login at one server. */
class SessionPool {
  readonly #open: (wait: Wait) => Promise<SftpSession>;
  readonly #idle: { session: SftpSession; timer: NodeJS.Timeout }[] = [];
  #sessions: SftpSession[] = [];
  readonly #logins = new Set<Promise<SftpSession>>();
  readonly #refusal = new SessionRefusal();

  constructor(open: (wait: Wait) => Promise<SftpSession>) {
    this.#open = open;
  }

  /** Whoever takes a session gives it back, open or not. */
  async take(wait: Wait): Promise<SftpSession> {
    for (;;) {
      wait.signal.throwIfAborted();
      const idle = this.#idle.pop();
      if (idle) {
        clearTimeout(idle.timer);
        idle.session.setIdle(false);
        await idle.session.drain();
        if (idle.session.isOpen) return idle.session;
        continue;
      }
      // Until a login has worked the others wait for it, so that a wrong one is sent once.
      if (this.#logins.size < (this.#isLoggedIn() ? MOST_LOGINS_AT_ONCE : 1)) return this.#logIn(wait);
      await untilAborted(Promise.race(this.#logins), wait.signal);
    }
  }

  giveBack(session: SftpSession): void {
    if (!session.isOpen) return;
    const timer = setTimeout(() => {
      this.#idle.splice(this.#idle.indexOf(idle), 1);
      session.close();
    }, IDLE_MS).unref();
    const idle = { session, timer };
    session.setIdle(true);
    this.#idle.push(idle);
  }

  async use<Value>(wait: Wait, work: (session: SftpSession) => Promise<Value>): Promise<Value> {
    const session = await this.take(wait);
    return work(session).finally(() => this.giveBack(session));
  }

  #isLoggedIn(): boolean {
    this.#sessions = this.#sessions.filter(({ isOpen }) => isOpen);
    return this.#sessions.length > 0;
  }

  async #logIn(wait: Wait): Promise<SftpSession> {
    this.#refusal.throwIfRecent();
    const login = this.#open(wait);
    this.#logins.add(login);
    try {
      const session = await login;
      this.#sessions.push(session);
      return session;
    } catch (error) {
      if (!(error instanceof LoginRefusedError)) throw error;
      // The same login is at work in another session. This is how servers enforce a limit for each user.
      if (this.#isLoggedIn())
        throw new RetryableError('busy', 'server-busy', msg`The server admits no more sessions for this user.`);
      this.#refusal.remember(error);
      throw error;
    } finally {
      this.#logins.delete(login);
    }
  }
}

function localUser(): string {
  try {
    return userInfo().username;
  } catch {
    // In a container the user may have no entry.
    return process.env.USER ?? '';
  }
}

const pools = new WeakMap<Network, Map<string, SessionPool>>();

/** The pool for a link. Downloads share one only if they would log in alike, so none borrows another's rights. */
export async function poolFor(network: Network, url: URL, isForClient = false): Promise<SessionPool> {
  const given = await network.credentials.loginFor(url, url);
  const user = given?.user || localUser();
  const password = given?.password ?? '';
  const proxy = await socksProxyFor(network, url);
  const key = createHash('sha256')
    .update(JSON.stringify([serverKey(url), user, password, isForClient, proxy]))
    .digest('hex');
  const known = pools.get(network) ?? new Map<string, SessionPool>();
  const pool =
    known.get(key) ??
    new SessionPool(async (wait) => {
      const identities = await findIdentities(network.credentials.ssh, isForClient);
      return openSession(network, { url, login: { user, password, isForClient, ...identities } }, wait);
    });
  pools.set(network, known.set(key, pool));
  return pool;
}
