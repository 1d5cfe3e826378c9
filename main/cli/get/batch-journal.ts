import { mkdirSync, openSync, readFileSync, rmSync, writeSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fingerprint } from '../../files/fingerprint.ts';
import { ifPossible } from '../../files/if-possible.ts';
import { profileDir } from '../../storage/profile-dir.ts';

const VERSION = 1;

/** Which file each link became in batches that did not finish, so that running one again makes no second copies. */
export class BatchJournal {
  readonly #path: string;
  readonly #file: number | undefined;
  readonly #names = new Map<string, string>();

  constructor(dir = '') {
    this.#path = join(profileDir(), 'batches', `${fingerprint(resolve(dir))}.jsonl`);
    for (const line of ifPossible(() => readFileSync(this.#path, 'utf8'))?.split('\n') ?? []) {
      const entry = ifPossible(() => JSON.parse(line));
      if (entry?.version === VERSION) this.#names.set(entry.key, entry.name);
    }
    ifPossible(() => mkdirSync(dirname(this.#path), { recursive: true, mode: 0o700 }));
    this.#file = ifPossible(() => openSync(this.#path, 'a'));
  }

  nameOf(key: string): string | undefined {
    return this.#names.get(fingerprint(key));
  }

  /** Before the file gets the name, so that no crash falls between the two. */
  record(key: string, name: string): void {
    const entry = { version: VERSION, key: fingerprint(key), name };
    if (this.#names.get(entry.key) === name) return;
    this.#names.set(entry.key, name);
    ifPossible(() => this.#file && writeSync(this.#file, `${JSON.stringify(entry)}\n`));
  }

  clear(): void {
    ifPossible(() => rmSync(this.#path));
  }
}
