import { SluiceError, toProblem } from '../../common/errors.ts';
import { MAX_FOLDER_DEPTH } from '../../common/folders.ts';
import { MAX_LINKS } from '../../common/limits.ts';
import { count, msg } from '../../common/message.ts';
import { numberedName, safeName } from '../files/names/file-name.ts';
import type { EntryPath, FolderFilter } from './folder-filter.ts';
import type { ProviderCall, RemoteEntry, RemoteFile, RemoteFolder, Unfetchable } from './provider.ts';
import { mapInOrder, readAhead } from './read-ahead.ts';

const UNNAMED = 'unnamed';

export interface Found {
  entry: RemoteFile | Unfetchable;
  /** Safe path segments below the top folder. */
  folders: string[];
  /** Safe, and unique in its folder. */
  name: string;
  path: EntryPath;
}

export const tooManyItems = (): SluiceError =>
  new SluiceError(
    'limit-exceeded',
    msg`The folder holds more than the limit of 100,000 items. Add its subfolders one by one.`,
  );

export const nameFor = ({ name = '' }: RemoteEntry): string => safeName(name) || UNNAMED;

/** A file named `.git` would make git obey the settings in a folder beside it. */
function nameIn({ keepsDotFiles }: RemoteFolder, entry: RemoteEntry): string {
  const name = nameFor(entry);
  const keepsDot =
    keepsDotFiles && entry.kind === 'file' && entry.name === `.${name}` && !/^git$/i.test(name.replace(/\p{Cf}/gu, ''));
  return keepsDot ? `.${name}` : name;
}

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

export interface WalkOptions {
  wants?: FolderFilter;
  /** For a subfolder that is walked by itself: its place in the folder that `wants` is about. */
  from?: EntryPath;
  /** Also looks up the checksums that cost a request. */
  findsChecksums?: boolean;
}

interface Visit {
  folder: RemoteFolder;
  path: EntryPath;
  ancestors: string[];
  /** Its listing, if that was begun before its turn. */
  entries?: AsyncIterable<RemoteEntry>;
}

/**
 * Every wanted file below a folder, as the listing arrives, in an order that is the same every time. A subfolder that
 * cannot be listed does not stop the rest.
 */
export async function* walk(top: RemoteFolder, call: ProviderCall, options: WalkOptions = {}): AsyncIterable<Found> {
  const { wants = () => true, from = { remote: [], saved: [] }, findsChecksums } = options;
  const { parallelListings = 1 } = top;
  const visits: Visit[] = [{ folder: top, path: from, ancestors: [top.link] }];
  const below = ({ saved }: EntryPath): string[] => saved.slice(from.saved.length);
  let seen = 0;

  async function* filesOf({ folder, path, ancestors, entries }: Visit): AsyncIterable<Found> {
    if (path.saved.length > MAX_FOLDER_DEPTH)
      throw new SluiceError('limit-exceeded', msg`Folders go more than ${count(MAX_FOLDER_DEPTH)} deep.`);
    const unique = uniqueNames();
    const folders = below(path);
    for await (const entry of entries ?? folder.entries(call)) {
      if (++seen > MAX_LINKS) break;
      // A shortcut may lead back up the tree.
      if (ancestors.includes(entry.link)) continue;
      // Unwanted entries take their names too, so that a file has the same name whatever the filters.
      const name = unique(nameIn(folder, entry));
      const own = { remote: [...path.remote, entry.name ?? name], saved: [...path.saved, name] };
      if (!wants(own, entry.kind === 'folder')) continue;
      if (entry.kind !== 'folder') yield { entry, folders, name, path: own };
      else visits.push({ folder: entry, path: own, ancestors: [...ancestors, entry.link] });
    }
  }

  async function withChecksum(folder: RemoteFolder, found: Found): Promise<Found> {
    const { entry } = found;
    if (entry.kind !== 'file' || entry.checksum) return found;
    return { ...found, entry: { ...entry, checksum: await folder.checksumOf?.(entry, call) } };
  }

  for (const [index, visit] of visits.entries()) {
    const { folder, path } = visit;
    for (const next of visits.slice(index + 1, index + parallelListings)) {
      if (next.path.saved.length <= MAX_FOLDER_DEPTH) next.entries ??= readAhead(next.folder.entries(call));
    }
    try {
      const files = filesOf(visit);
      if (!findsChecksums || !folder.checksumOf) yield* files;
      else yield* mapInOrder(files, parallelListings, (found) => withChecksum(folder, found));
    } catch (error) {
      const problem = toProblem(error);
      if (folder === top || call.signal.aborted || problem.code === 'sign-in-needed') throw error;
      const name = path.saved.at(-1) ?? UNNAMED;
      const entry = { kind: 'unfetchable', link: folder.link, name, problem } as const;
      yield { entry, folders: below(path).slice(0, -1), name, path };
    }
    if (seen > MAX_LINKS) throw tooManyItems();
  }
}
