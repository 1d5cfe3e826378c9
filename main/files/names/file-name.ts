import { extensionOf } from '../../../common/numbered-names.ts';

const MAX_NAME_BYTES = 255;
/** Room for the longest suffix of a file kept beside the download, `.part.decoded`. */
const SUFFIX_BYTES = 13;

const ILLEGAL = /[\p{Cc}\p{Cs}\u2028\u2029<>:"/\\|?*]/gu;
/** These can make `gpj.exe` read as `exe.jpg`. */
const DIRECTION_MARKS = /[\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]/g;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)/i;

function cutToBytes(text: string, bytes: number): string {
  if (Buffer.byteLength(text) <= bytes) return text;
  const { read } = new TextEncoder().encodeInto(text, new Uint8Array(bytes));
  return text.slice(0, read);
}

/** The name for the `copy`th file of that name, cut so that it fits with every suffix. Copy 0 is the name itself. */
export function numberedName(name: string, copy: number): string {
  const extension = extensionOf(name);
  const ending = `${copy === 0 ? '' : ` (${copy})`}${extension}`;
  const stem = name.slice(0, name.length - extension.length);
  const cut = cutToBytes(stem, MAX_NAME_BYTES - SUFFIX_BYTES - Buffer.byteLength(ending));
  return `${cut}${ending}`.replace(/[\s.]+$/, '');
}

/** One path segment that is legal on Windows, macOS and Linux, or empty when nothing usable is left. */
export function safeName(text: string): string {
  const cleaned = text
    .replace(DIRECTION_MARKS, '')
    .normalize('NFC')
    .replace(ILLEGAL, '_')
    // A leading dot would let a server plant a hidden file, such as a shell's start-up script.
    .replace(/^[\s.]+/, '')
    .replace(/(?<![\s.])[\s.]+$/, '');
  const fitted = numberedName(cleaned, 0);
  return WINDOWS_DEVICE.test(fitted) ? numberedName(`_${fitted}`, 0) : fitted;
}
