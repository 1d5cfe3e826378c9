import { isChecksum } from '../options.ts';

const ALGORITHM = '(md5|sha[-_]?(?:1|224|256|384|512))(?:sum)?';
/** Also BSD's `SHA256 (…) = HEX`, once the link is taken out. */
const LABELLED = new RegExp(
  String.raw`\b${ALGORITHM}(?: (?:checksum|hash))?[^\p{L}\p{N}]{1,12}([\da-f]{8,200})\b`,
  'giu',
);
const BARE = /(?<![\w.-])[\da-f]{30,200}(?![\w-]|\.\w)/gi;
/** What may stand beside a bare checksum: a file name, a size, or a word that says what it is. */
const FILLER = /\b(?:checksum|hash|digest|bytes|[kmgt]i?b)\b|\S\.\w{1,8}\b|\d/i;

/** The checksums in what a line holds besides its link. In a sentence, a bare run of digits may be any id. */
export function checksumsIn(rest: string): string[] {
  if (rest.length > 2000 || !/[\da-f]{8}/i.test(rest)) return [];
  const labelled = [...rest.matchAll(LABELLED)].map(([, algorithm, hex]) => `${algorithm}:${hex}`);
  if (labelled.length > 0) return labelled;
  const words = rest.replace(BARE, ' ').split(/\s+/);
  const isSentence = words.some((word) => /\p{L}/u.test(word) && !FILLER.test(word));
  return isSentence && !/checksum|\bsha-?\d|\bmd5/i.test(rest) ? [] : (rest.match(BARE) ?? []);
}

/** A line that is only a checksum, such as `SHA256: …` under a link. */
export function checksumAlone(line: string): string | undefined {
  if (line.length > 200) return undefined;
  const plain = line
    .replace(/[`*]|^[-+] /g, '')
    .replace(/\s*\b(?:checksum|hash)\b|(?<=\d)sum/i, '')
    .replace(/^\s*[:=]/, '')
    .replace(/\s+/g, ' ')
    .trim();
  return isChecksum(plain) || new RegExp(`^${ALGORITHM} ?[:=] ?[\\da-f]+$`, 'i').test(plain) ? plain : undefined;
}
