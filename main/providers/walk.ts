import { SluiceError, toProblem } from '../../common/errors.ts';
import { MAX_LINKS } from '../../common/limits.ts';
import { msg } from '../../common/message.ts';
import { numberedName, safeName } from '../files/names/file-name.ts';
import type { ProviderCall, RemoteEntry, RemoteFile, RemoteFolder, Unfetchable } from './provider.ts';

const MAX_DEPTH = 64;
const UNNAMED = 'unnamed';

export interface Found {
  entry: RemoteFile | Unfetchable;
  /** Safe path segments below the top folder. */
  folders: string[];
  /** Safe, and unique in its folder. */
  name: string;
}

export const nameFor = ({ name = '' }: RemoteEntry): string => safeName(name) || UNNAMED;

/** Hands out names that differ on any drive, whatever their letter case. */
function uniqueNames(): (wanted: string) => string {
  const taken = new Set<string>();
  const lastCopies = new Map<string, number>();
  return (wanted) => {
    for (let copy = lastCopies.get(wanted) ?? 0; ; copy++) {
      const name = numberedName(wanted, copy);
      if (taken.has(name.toLowerCase())) continue;
      taken.add(name.toLowerCase());
      lastCopies.set(wanted, copy);
      return name;
    }
  };
}

interface Visit {
  folder: RemoteFolder;
  folders: string[];
  ancestors: string[];
}

/** Every file below a folder, as the listing arrives. A subfolder that cannot be listed does not stop the rest. */
export async function* walk(top: RemoteFolder, call: ProviderCall): AsyncIterable<Found> {
  const visits: Visit[] = [{ folder: top, folders: [], ancestors: [top.link] }];
  let count = 0;
  for (const { folder, folders, ancestors } of visits) {
    const unique = uniqueNames();
    try {
      if (folders.length > MAX_DEPTH)
        throw new SluiceError('limit-exceeded', msg`Folders go more than ${MAX_DEPTH} deep.`);
      for await (const entry of folder.entries(call)) {
        if (++count > MAX_LINKS) break;
        // A shortcut may lead back up the tree.
        if (ancestors.includes(entry.link)) continue;
        const name = unique(nameFor(entry));
        if (entry.kind !== 'folder') yield { entry, folders, name };
        else visits.push({ folder: entry, folders: [...folders, name], ancestors: [...ancestors, entry.link] });
      }
    } catch (error) {
      const problem = toProblem(error);
      if (folder === top || call.signal.aborted || problem.code === 'sign-in-needed') throw error;
      const name = folders.at(-1) ?? UNNAMED;
      yield { entry: { kind: 'unfetchable', link: folder.link, name, problem }, folders: folders.slice(0, -1), name };
    }
    if (count > MAX_LINKS) {
      throw new SluiceError(
        'limit-exceeded',
        msg`The folder holds more than the limit of 100,000 items. Add its subfolders one by one.`,
      );
    }
  }
}
