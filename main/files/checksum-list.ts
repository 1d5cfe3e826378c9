import { SluiceError } from '../../common/errors.ts';
import { HEX_LENGTHS } from '../../common/hash-lengths.ts';
import { byteSize, msg } from '../../common/message.ts';
import { type Algorithm, algorithmNamed, type Checksum, formatChecksum } from './checksum.ts';

/** Enough for 100,000 files with SHA-256. */
export const MAX_CHECKSUM_LIST_BYTES = 16 * 1024 * 1024;

/** A file's path, as seen from the list's folder, to `ALGO:HEX`. A hash that names no file is under `''`. */
export type ChecksumList = Map<string, string>;

const ALGORITHM = '(sha-?(?:512|256|1)|md5)';
const ENDING = String.raw`(?:\.txt)?(?:\.asc)?$`;
const NAME_OF_ONE = new RegExp(String.raw`^(.+)\.${ALGORITHM}(?:sum)?${ENDING}`, 'i');
const NAME_OF_MANY = new RegExp(
  `(?:^|[-_.])(?:${ALGORITHM}[-_.]?(?:check)?sums?|shasums(?:256|512)?|checksums?)${ENDING}`,
  'i',
);
const NAME_IS_ALGORITHM = new RegExp(`^(?:checksums?[-_.])?${ALGORITHM}${ENDING}`, 'i');
/** Hashes as long as a known one, which would fail every file if they were taken for it. */
const OTHER_ALGORITHM =
  /(?:^|[-_./])(?:b2|b3|blake\d?[bs]?|sha3|sha-?512[-_]?256|sm3|rmd160|ripemd|whirlpool|xxh)(?:[-_.]|\d*sum|$)/i;

const GNU_LINE = /^([\da-f]{32,128})(?:(?: [ *]|[ \t]+\*?)(.*))?$/is;
const BSD_LINE = /^([\w-]{3,12}) ?\((.*)\) ?= ?([\da-f]{32,128})\s*$/is;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', '\\': '\\' };

/** Whether a file of this name holds checksums, as `SHA256SUMS` and `disk.iso.sha256` do. */
export const isChecksumListName = (name: string): boolean =>
  NAME_OF_ONE.test(name) || NAME_IS_ALGORITHM.test(name) || (NAME_OF_MANY.test(name) && !OTHER_ALGORITHM.test(name));

/** The file that a list is named after: `disk.iso` for `disk.iso.sha256`. */
export const checksumListSubject = (name: string): string | undefined =>
  NAME_IS_ALGORITHM.test(name) ? undefined : NAME_OF_ONE.exec(name)?.[1];

/** Of two `ALGO:HEX`, the one with the stronger algorithm, or else the first. */
export const strongerChecksum = (a: string | undefined, b: string): string => (a && a.length >= b.length ? a : b);

function decode(bytes: Uint8Array): string {
  // PowerShell writes UTF-16.
  const isUtf16 = bytes[0] === 0xff && bytes[1] === 0xfe;
  return new TextDecoder(isUtf16 ? 'utf-16le' : 'utf-8').decode(bytes);
}

/** The lines of a PGP clear-signed message without their armour. The signature is not checked. */
function withoutArmour(lines: string[]): string[] {
  const start = lines.indexOf('-----BEGIN PGP SIGNED MESSAGE-----');
  if (start < 0) return lines;
  const end = lines.indexOf('-----BEGIN PGP SIGNATURE-----', start);
  return lines.slice(start + 1, end < 0 ? undefined : end).map((line) => line.replace(/^- /, ''));
}

function readLine(line: string, readsUntagged: boolean): (Checksum & { path: string }) | undefined {
  const isEscaped = line.startsWith('\\');
  const text = isEscaped ? line.slice(1) : line;
  const tagged = BSD_LINE.exec(text);
  const untagged = readsUntagged ? GNU_LINE.exec(text) : null;
  const hex = (tagged?.[3] ?? untagged?.[1])?.toLowerCase();
  // OpenSSL 3 writes SHA2-256.
  const algorithm = tagged?.[1]
    ? algorithmNamed(tagged[1].replace(/^sha2-/i, 'sha'))
    : (Object.keys(HEX_LENGTHS) as Algorithm[]).find((known) => HEX_LENGTHS[known] === hex?.length);
  if (!algorithm || hex?.length !== HEX_LENGTHS[algorithm]) return undefined;

  const written = tagged?.[2] ?? untagged?.[2] ?? '';
  const path = isEscaped ? written.replace(/\\([nr\\])/g, (_, letter: string) => ESCAPES[letter] ?? '') : written;
  // A hash of standard input is listed as `-`.
  return { algorithm, hex, path: path === '-' || !path.trim() ? '' : path.replace(/^(?:\.\/)+/, '') };
}

/**
 * Reads the output of `sha256sum` and its like, in GNU or BSD style, or a bare hash. Other lines are passed over, so
 * text that is no list gives an empty one. `name` is the list's own file name: the only entry of `NAME.sha256` is
 * NAME's if it names no file, or names it with the folder where it was built.
 */
export function parseChecksumList(content: Uint8Array | string, name = ''): ChecksumList {
  if (content.length > MAX_CHECKSUM_LIST_BYTES) {
    throw new SluiceError('invalid-input', msg`A checksum list may have at most ${byteSize(MAX_CHECKSUM_LIST_BYTES)}.`);
  }
  const text = typeof content === 'string' ? content : decode(content);
  const subject = checksumListSubject(name);
  const readsUntagged = subject !== undefined || !OTHER_ALGORITHM.test(name);
  const list: ChecksumList = new Map();
  for (const line of withoutArmour(text.split(/\r\n|[\r\n\0]/))) {
    // This also takes off a byte order mark.
    const entry = readLine(line.trimStart(), readsUntagged);
    if (entry) list.set(entry.path, strongerChecksum(list.get(entry.path), formatChecksum(entry)));
  }
  const [only] = list.size === 1 ? list : [];
  const isSubjects = only && subject && (only[0] === '' || only[0].split(/[\\/]/).at(-1)?.trim() === subject);
  return isSubjects ? new Map([[subject, only[1]]]) : list;
}
