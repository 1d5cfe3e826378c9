import { createHmac } from 'node:crypto';
import { type AccessFile, newSecret } from '../access-file.ts';

const DAY_MS = 86_400_000;
export const REMEMBERED_MS = 30 * DAY_MS;
const MOST_LOGINS = 100;

/** Browser logins. Only hashes keyed by the token are stored, so a new token ends them all. */
export class Logins {
  readonly #file: AccessFile;
  readonly #token: string;

  constructor(file: AccessFile, token: string) {
    this.#file = file;
    this.#token = token;
  }

  isValid(cookie: string | undefined): boolean {
    return cookie !== undefined && Date.now() < (this.#file.content.logins[this.#hash(cookie)] ?? 0);
  }

  /** Returns the new cookie's value. */
  async begin(isRemembered: boolean): Promise<string> {
    const cookie = newSecret();
    const live = Object.entries(this.#file.content.logins).filter(([, ends]) => Date.now() < ends);
    const login = [this.#hash(cookie), Date.now() + (isRemembered ? REMEMBERED_MS : DAY_MS)];
    await this.#file.save({ logins: Object.fromEntries([...live, login].slice(-MOST_LOGINS)) });
    return cookie;
  }

  async end(cookie: string | undefined): Promise<void> {
    if (cookie === undefined || !this.isValid(cookie)) return;
    const { [this.#hash(cookie)]: _, ...logins } = this.#file.content.logins;
    await this.#file.save({ logins });
  }

  #hash(cookie: string): string {
    return createHmac('sha256', this.#token).update(cookie).digest('hex');
  }
}
