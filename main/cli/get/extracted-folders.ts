import { lstatSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileStateOf } from '../../files/durable.ts';
import { fingerprint } from '../../files/fingerprint.ts';
import { ifPossible } from '../../files/if-possible.ts';
import { SavedFiles } from '../../queue/saved-files.ts';
import { profileDir } from '../../storage/profile-dir.ts';

/** An archive's parts, which are in one folder. */
interface Parts {
  dir: string;
  names: string[];
}

const journalOf = ({ dir }: Parts): string => fingerprint(`extracted ${dir}`);
const keyOf = ({ names }: Parts): string => fingerprint(JSON.stringify(names.toSorted()));

/** Undefined if a part is gone. */
const stateOf = ({ dir, names }: Parts): string | undefined =>
  ifPossible(() => {
    const states = names.toSorted().map((name) => fileStateOf(lstatSync(join(dir, name), { bigint: true })));
    return fingerprint(states.join());
  });

/** Which folder each archive became, so that running a command again makes no second copy of an unchanged one. */
export class ExtractedFolders {
  readonly #journals = new SavedFiles(profileDir());

  /** The folder that these very files were extracted to, if it is still there. */
  find(parts: Parts): string | undefined {
    const noted = this.#journals.get(journalOf(parts), keyOf(parts));
    if (!noted || noted.state !== stateOf(parts)) return undefined;
    const folder = join(parts.dir, noted.name);
    return ifPossible(() => lstatSync(folder).isDirectory()) ? folder : undefined;
  }

  add(parts: Parts, folder: string): void {
    const state = stateOf(parts);
    if (state) this.#journals.set(journalOf(parts), keyOf(parts), { name: basename(folder), state });
  }
}
