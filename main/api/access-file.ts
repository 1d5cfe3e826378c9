import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { SluiceError } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';
import { replaceFile } from '../files/durable.ts';
import { OWNER_ONLY } from '../storage/store-writer.ts';

const VERSION = 1;

/** It is not sealed by the keyring, because the command line must be able to read it. */
export interface ApiAccess {
  /** The generated token. */
  token: string;
  /** Where the API listens now, and with which token if that is another. */
  running?: { url: string; token?: string };
  /** When each login ends, by a keyed hash of its cookie. */
  logins: Record<string, number>;
}

export const newSecret = (): string => randomBytes(24).toString('base64url');

/** How clients on this computer find the API, and what must outlive a restart. */
export class AccessFile {
  readonly #path: string;
  content: ApiAccess;
  #saving: Promise<unknown> = Promise.resolve();

  private constructor(path: string, content: ApiAccess) {
    this.#path = path;
    this.content = content;
  }

  /** A missing or damaged file gives a new token. */
  static async read(profileDir: string): Promise<AccessFile> {
    const path = join(profileDir, 'api.json');
    const stored = await readFile(path, 'utf8')
      .then(JSON.parse)
      .catch(() => undefined);
    if (stored?.version > VERSION)
      throw new SluiceError('newer-format', msg`${path} was saved by a newer version. Update Sluice.`);
    const isSound = typeof stored?.token === 'string' && stored.token !== '' && stored.logins;
    return new AccessFile(path, isSound ? stored : { token: newSecret(), logins: {} });
  }

  save(change: Partial<ApiAccess>): Promise<void> {
    this.content = { ...this.content, ...change };
    const saving = this.#saving.then(() =>
      replaceFile(this.#path, JSON.stringify({ ...this.content, version: VERSION }), { mode: OWNER_ONLY }),
    );
    this.#saving = saving.catch(() => {});
    return saving;
  }
}
