const MOST_REFUSALS = 3;
const HOLD_MS = 60_000;
/** Short, so that Retry soon works again. */
const SESSION_HOLD_MS = 10_000;

/** For FTP and SFTP. Their servers ban an address after a few failed logins, so a batch of files shares one refusal. */
export class SessionRefusal {
  #last: { error: Error; at: number } | undefined;

  remember(error: Error): void {
    this.#last = { error, at: performance.now() };
  }

  throwIfRecent(): void {
    if (this.#last && performance.now() - this.#last.at < SESSION_HOLD_MS) throw this.#last.error;
  }
}

/**
 * For HTTP, where a refusal may be about one file and so a few are allowed. Keeps a long queue from trying a wrong
 * password once for each file, which gets accounts locked.
 */
export class Refusals {
  readonly #byLogin = new Map<string, { count: number; at: number } | 'accepted'>();

  isHeldBack(key: string): boolean {
    const refusal = this.#byLogin.get(key);
    return typeof refusal === 'object' && refusal.count >= MOST_REFUSALS && Date.now() - refusal.at < HOLD_MS;
  }

  refused(key: string): void {
    const earlier = this.#byLogin.get(key);
    // A login that works may still be refused for some files, which must not fail the others.
    if (earlier !== 'accepted') this.#byLogin.set(key, { count: (earlier?.count ?? 0) + 1, at: Date.now() });
  }

  accepted(key: string): void {
    this.#byLogin.set(key, 'accepted');
  }

  clear(): void {
    this.#byLogin.clear();
  }
}
