import picomatch from 'picomatch';
import { SluiceError } from '../../common/errors.ts';
import type { RecursiveOptions } from '../../common/folders.ts';
import { count, msg } from '../../common/message.ts';

/** The time to find that a name does not match grows with its length to the power of this. */
const MOST_STARS = 5;

/** The way from the top folder to an entry: by the server's names, and by those that are saved. */
export interface EntryPath {
  remote: string[];
  saved: string[];
}

export type FolderFilter = (path: EntryPath, isFolder: boolean) => boolean;

type Matcher = (path: string[], isFolder: boolean) => boolean;

function matcherFor(glob: string): Matcher {
  if ((glob.match(/\*+/g) ?? []).length > MOST_STARS)
    throw new SluiceError('invalid-input', msg`A pattern may have at most ${count(MOST_STARS, 'star')}: ${glob}`);
  const body = glob.replace(/\/$/, '');
  // Brackets are common in names, and picomatch would read them as a regular expression's.
  const pattern = body.replace(/^\.?\//, '').replace(/\\.|[()|]/g, (text) => (text.length > 1 ? text : `\\${text}`));
  const matches = picomatch(pattern || '**', {
    dot: true,
    nonegate: true,
    noextglob: true,
    posix: true,
    windows: false,
  });
  return (path, isFolder) =>
    (isFolder || body === glob) && matches(body.includes('/') ? path.join('/') : (path.at(-1) ?? ''));
}

/** A pattern that matches a folder matches all that is in it. */
const matchesAny = (matchers: Matcher[], path: string[], isFolder: boolean): boolean =>
  path.some((_, index) =>
    matchers.some((matches) => matches(path.slice(0, index + 1), isFolder || index < path.length - 1)),
  );

const withParents = (path: string[]): string[] => path.map((_, index) => path.slice(0, index + 1).join('/'));

/** Says which files are wanted, and which folders need to be listed for them. Throws for a pattern that is unusable. */
export function folderFilter({ include = [], exclude = [], depth, only }: RecursiveOptions): FolderFilter {
  const [included, excluded] = [include.map(matcherFor), exclude.map(matcherFor)];
  const chosen = only && new Set(only);
  const onTheWay = new Set(only?.flatMap((path) => withParents(path.split('/').slice(0, -1))));
  return ({ remote, saved }, isFolder) => {
    if (depth !== undefined && saved.length + Number(isFolder) > depth) return false;
    if (matchesAny(excluded, remote, isFolder)) return false;
    const isChosen = !chosen || withParents(saved).some((path) => chosen.has(path));
    if (isFolder) return isChosen || onTheWay.has(saved.join('/'));
    return isChosen && (included.length === 0 || matchesAny(included, remote, false));
  };
}
