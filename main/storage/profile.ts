import { readdir, readFile, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { SluiceError } from '../../common/errors.ts';
import { type Message, msg } from '../../common/message.ts';
import { retryOnShortage } from '../files/descriptors.ts';
import { explainDiskError, unlessMissing } from '../files/disk-errors.ts';
import { replaceFile } from '../files/durable.ts';
import { canonicalPath, ensureFolder } from '../files/file-system.ts';
import { tryLock, type Unlock } from '../files/lock.ts';
import { OWNER_ONLY, type WriteStore } from './store-writer.ts';

/** Of every store. A change that older releases would misread raises it, and migrates in `read`. */
const VERSION = 1;
/** Chromium and others keep files in the same folder. */
const STORE_FILE = /^(settings|accounts|credentials|downloads-\d+)\.json(\.bak)?$/;

/** A write holds nothing open while it waits, so it can outlast the downloads that must give way. */
const WAIT_FOR_DESCRIPTOR_MS = 30_000;

export interface ProfileOptions {
  dir: string;
  writeStore: WriteStore;
  notify(message: Message): void;
}

type Content = Record<string, unknown>;

function parse(text: string | undefined): Content | undefined {
  try {
    const content = JSON.parse(text?.replace(/^\ufeff/, '') ?? '');
    return Number.isInteger(content.version) ? content : undefined;
  } catch {
    return undefined;
  }
}

/** Reads a store without owning the profile, and repairs nothing. */
export async function peekStore(dir: string, name: string): Promise<Content | undefined> {
  const content = parse(await readFile(join(dir, `${name}.json`), 'utf8').catch(() => undefined));
  return content?.version === VERSION ? content : undefined;
}

/** The profile folder, owned by this process: versioned stores, each with a backup. */
export class Profile {
  readonly #options: ProfileOptions;
  readonly #unlock: Unlock;
  /** Each store's file and backup as they were at the start, until the store is read. */
  readonly #found = new Map<string, { exists: boolean; content?: Content }>();

  private constructor(options: ProfileOptions, unlock: Unlock) {
    this.#options = options;
    this.#unlock = unlock;
  }

  static async open(options: ProfileOptions): Promise<Profile> {
    try {
      await ensureFolder(options.dir, 0o700);
      const unlock = await tryLock(await canonicalPath(options.dir));
      if (!unlock)
        throw new SluiceError(
          'in-use',
          msg`Another Sluice is using ${options.dir}. Quit it, or give this one its own SLUICE_HOME.`,
        );
      const profile = new Profile(options, unlock);
      await profile.#survey().catch(async (error: unknown) => {
        await unlock();
        throw error;
      });
      return profile;
    } catch (error) {
      throw explainDiskError(error, options.dir);
    }
  }

  /** The stores that existed at the start and have not been read. */
  names(): string[] {
    return [...this.#found.keys()];
  }

  /** A store's content at the start. A damaged one is set aside, and its backup takes its place. */
  async read<Value>(name: string, accept: (content: Content) => Value | undefined): Promise<Value | undefined> {
    const found = this.#found.get(name);
    this.#found.delete(name);
    const value = found?.content && accept(found.content);
    if (!found || value !== undefined) return value;

    const path = this.#path(name);
    const aside = `${name}.damaged-${Date.now()}`;
    if (found.exists) await rename(path, join(this.#options.dir, aside));
    const backup = parse(await unlessMissing(readFile(`${path}.bak`, 'utf8')));
    const restored = backup?.version === VERSION ? accept(backup) : undefined;
    if (backup && restored !== undefined) await this.write(name, backup);
    else await unlessMissing(rename(`${path}.bak`, join(this.#options.dir, `${aside}-backup`)));
    const fate =
      restored === undefined
        ? msg`It had no usable backup, so it starts empty.`
        : msg`It was recovered from its backup.`;
    this.#options.notify(
      found.exists
        ? msg`${name}.json was damaged and is kept as ${aside}. ${fate}`
        : msg`${name}.json was missing. ${fate}`,
    );
    return restored;
  }

  async write(name: string, content: object): Promise<void> {
    const versioned = { version: VERSION, ...content };
    try {
      await retryOnShortage(async () => {
        await this.#options.writeStore(name, versioned);
        await replaceFile(`${this.#path(name)}.bak`, JSON.stringify(versioned), { mode: OWNER_ONLY });
      }, WAIT_FOR_DESCRIPTOR_MS);
    } catch (error) {
      throw explainDiskError(error, this.#options.dir);
    }
  }

  close(): Promise<void> {
    return this.#unlock();
  }

  /** Reads every store before any is repaired, so that a newer release's profile is left wholly untouched. */
  async #survey(): Promise<void> {
    const { dir } = this.#options;
    const names = new Set((await readdir(dir)).flatMap((entry) => STORE_FILE.exec(entry)?.[1] ?? []));
    for (const name of names) {
      const text = await unlessMissing(readFile(this.#path(name), 'utf8'));
      const content = parse(text);
      if (Number(content?.version) > VERSION) {
        const advice = msg`Update Sluice to use it. Nothing was changed.`;
        throw new SluiceError('newer-format', msg`The profile in ${dir} was saved by a newer version. ${advice}`);
      }
      this.#found.set(name, { exists: text !== undefined, content });
    }
  }

  #path(name: string): string {
    return join(this.#options.dir, `${name}.json`);
  }
}
