const MOST_REFUSALS = 3;
const HOLD_MS = 60_000;

/** Keeps a long queue from trying a wrong password once for each file, which gets accounts locked. */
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
