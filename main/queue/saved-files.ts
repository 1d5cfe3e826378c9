import { appendFileSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ifPossible } from '../files/if-possible.ts';

const VERSION = 1;
const MOST_OPEN_JOURNALS = 4;
const FORGET_AFTER_MS = 60_000;

/** A file of a folder as Sluice left it. */
export interface SavedFile {
  name: string;
  /** By `fileStateOf`. */
  state: string;
  /** What the listing said of its version, and what the server's reply did. Both are fingerprints. */
  listed?: string;
  served?: string;
}

const lineFor = (key: string, file: SavedFile): string => `${JSON.stringify({ version: VERSION, key, file })}\n`;

/**
 * Which files Sluice has saved from each folder, in one journal a folder. Only these are ever replaced: without its
 * journal a file is kept, and the new one is numbered.
 */
export class SavedFiles {
  readonly #dir: string;
  readonly #open = new Map<string, Map<string, SavedFile>>();
  #forgetting: NodeJS.Timeout | undefined;

  constructor(profileDir: string) {
    this.#dir = join(profileDir, 'folders');
  }

  get(journal: string, key: string): SavedFile | undefined {
    return this.#entriesOf(journal).get(key);
  }

  set(journal: string, key: string, file: SavedFile): void {
    const entries = this.#entriesOf(journal);
    if (JSON.stringify(entries.get(key)) === JSON.stringify(file)) return;
    if (entries.size === 0) ifPossible(() => mkdirSync(this.#dir, { recursive: true, mode: 0o700 }));
    entries.set(key, file);
    ifPossible(() => appendFileSync(this.#pathOf(journal), lineFor(key, file)));
  }

  #pathOf(journal: string): string {
    return join(this.#dir, `${journal}.jsonl`);
  }

  #entriesOf(journal: string): Map<string, SavedFile> {
    const entries = this.#open.get(journal) ?? this.#read(this.#pathOf(journal));
    const [oldest = ''] = this.#open.set(journal, entries).keys();
    if (this.#open.size > MOST_OPEN_JOURNALS) this.#open.delete(oldest);
    this.#forgetting = this.#forgetting?.refresh() ?? setTimeout(() => this.#open.clear(), FORGET_AFTER_MS).unref();
    return entries;
  }

  #read(path: string): Map<string, SavedFile> {
    const entries = new Map<string, SavedFile>();
    const lines = (ifPossible(() => readFileSync(path, 'utf8')) ?? '').split('\n');
    let isNewer = false;
    for (const line of lines) {
      const entry = ifPossible(() => JSON.parse(line));
      isNewer ||= entry?.version > VERSION;
      if (entry?.version === VERSION && typeof entry.file?.name === 'string') entries.set(entry.key, entry.file);
    }
    // A line that a crash cut short would spoil the next one too.
    if (!isNewer && (lines.at(-1) !== '' || lines.length > 2 * entries.size + 1)) {
      ifPossible(() => {
        writeFileSync(`${path}~`, [...entries].map(([key, file]) => lineFor(key, file)).join(''));
        renameSync(`${path}~`, path);
      });
    }
    return entries;
  }
}
