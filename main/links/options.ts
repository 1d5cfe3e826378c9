import type { Link } from '../../common/downloads.ts';
import { SluiceError } from '../../common/errors.ts';
import { HEX_LENGTHS } from '../../common/hash-lengths.ts';
import { msg, ungroupedCount } from '../../common/message.ts';

const MAX_PATH_LENGTH = 1024;

function checksumIn(text: string): string | undefined {
  const [, name, hex = ''] = /^(?:([\w-]{1,9}) ?[:= ] ?)?([\da-f]{32,128})$/.exec(text.trim().toLowerCase()) ?? [];
  const algorithm = Object.entries(HEX_LENGTHS).find(([, length]) => length === hex.length)?.[0];
  return algorithm && (name?.replace(/[-_]/, '') ?? algorithm) === algorithm ? `${algorithm}:${hex}` : undefined;
}

export const isChecksum = (text: string): boolean => checksumIn(text) !== undefined;

/** A damaged checksum costs its entry: the file must not arrive looking verified. */
export function strongestChecksum(texts: string[]): string | undefined {
  const checksums = texts.map(checksumIn);
  if (checksums.includes(undefined)) {
    throw new SluiceError('invalid-input', msg`The checksum is not a whole sha256, sha512, sha1 or md5 value.`);
  }
  return (checksums as string[]).sort((a, b) => b.length - a.length)[0];
}

const segmentsOf = (path: string): string[] =>
  path
    .split(/[/\\]/)
    .map((segment) => segment.trim())
    .filter((segment) => segment !== '' && segment !== '.');

/** Legal on every system, and never hidden: a list must not reach `.ssh` or `.config`. */
const safeFolder = (segment: string): string =>
  segment
    .replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}<>:"|?*]/gu, '_')
    .replace(/^\.|[. ]$/g, '_')
    .replace(/^(?=(?:con|prn|aux|nul|com\d|lpt\d) *(?:\.|$))/i, '_');

const isAbsolute = (path: string): boolean => /^\s*(?:[/\\]|~[/\\]|~$|[a-z]:[/\\])/i.test(path);

/** Where a list may put a file. An absolute folder belongs to another machine and is dropped; `..` is refused. */
export function safePlace(dir = '', name = ''): Pick<Link, 'dir' | 'name'> {
  if (dir.length + name.length > MAX_PATH_LENGTH) {
    throw new SluiceError(
      'invalid-input',
      msg`The folder and name are longer than ${ungroupedCount(MAX_PATH_LENGTH, 'character')}.`,
    );
  }
  const named = segmentsOf(name).slice(isAbsolute(name) ? -1 : 0);
  const segments = [...(isAbsolute(dir) ? [] : segmentsOf(dir)), ...named];
  if (segments.includes('..')) {
    throw new SluiceError('invalid-input', msg`A name or folder in a list may not leave the download folder.`);
  }
  const file = named.length > 0 ? segments.pop() : undefined;
  if (file && !/[^\s.\p{Cf}]/u.test(file)) throw new SluiceError('invalid-input', msg`The name is not a file name.`);
  return { ...(file && { name: file }), ...(segments.length > 0 && { dir: segments.map(safeFolder).join('/') }) };
}
