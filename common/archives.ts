import type { Problem } from './errors.ts';
import { GiB } from './limits.ts';

/** An archive may unpack to this many times its size, or to `ALWAYS_ALLOWED_BYTES` if that is more. */
export const MAX_EXPANSION = 200;
export const ALWAYS_ALLOWED_BYTES = GiB;
export const MAX_ARCHIVE_ENTRIES = 500_000;

export interface ExtractOptions {
  /** Once everything in it has been extracted. */
  deletesArchive?: boolean;
}

/** `waiting` is for the other parts of its set, or for its turn. */
export type Extraction =
  | { status: 'waiting' }
  | { status: 'extracting'; fraction: number }
  | { status: 'extracted'; folder: string; leftOut: number; isArchiveDeleted: boolean }
  | { status: 'failed'; problem: Problem };

export const isUnderWay = (extraction?: Extraction): boolean =>
  extraction?.status === 'waiting' || extraction?.status === 'extracting';

/** The folder that has taken the place of an archive which was deleted after extracting. */
export const replacingFolder = ({ extraction }: { extraction?: Extraction }): string | undefined =>
  extraction?.status === 'extracted' && extraction.isArchiveDeleted ? extraction.folder : undefined;

export interface ArchivePart {
  /** The name without its extensions and its number. */
  stem: string;
  /** The same for all parts of one archive. */
  set: string;
  /** From 1. A zip's main file holds the end of the archive, so it comes after any number. */
  number: number;
  /** `split` is one file cut into pieces, and the others are the format's own volumes. */
  scheme: 'single' | 'split' | 'zip' | 'rar';
}

const WHOLE = String.raw`zip|7z|rar|tar(?:\.(?:gz|bz2|xz|zst))?|tgz|tbz2?|txz|tzst`;
const pattern = (ending: string): RegExp => new RegExp(`^(.+?)\\.${ending}$`, 'is');

/** In order: the first that matches counts. Each gives what the set's names share, and the part's number. */
const NAMINGS: [RegExp, ArchivePart['scheme'], (a: string, b: string) => [string, number]][] = [
  [pattern(String.raw`(${WHOLE})\.(\d{3,4})`), 'split', (kind, digits) => [`${kind}.#`, Number(digits)]],
  [pattern(String.raw`part(\d{1,5})\.rar`), 'rar', (digits) => ['part#.rar', Number(digits)]],
  [pattern('rar'), 'rar', () => ['rar', 1]],
  // After .r99 comes .s00.
  [pattern(String.raw`([rs])(\d\d)`), 'rar', (letter, digits) => ['rar', Number(digits) + (letter === 'r' ? 2 : 102)]],
  [pattern(String.raw`z(\d{2,4})`), 'zip', (digits) => ['zip', Number(digits)]],
  [pattern('zip'), 'zip', () => ['zip', Number.POSITIVE_INFINITY]],
  [pattern(`(${WHOLE})`), 'single', (kind) => [kind, 1]],
];

/** Goes by the name, because many documents and programs are zip files inside and should stay whole. */
export function archivePart(name: string): ArchivePart | undefined {
  for (const [naming, scheme, read] of NAMINGS) {
    const [, stem, a = '', b = ''] = naming.exec(name) ?? [];
    if (stem === undefined) continue;
    const [shared, number] = read(a.toLowerCase(), b);
    return { stem, set: `${stem}/${shared}`, number, scheme };
  }
  return undefined;
}
