// biome-ignore-all lint/suspicious/noControlCharactersInRegex: the ASCII range and stray control bytes are the subject here.

import { isUtf8 } from 'node:buffer';
import { SluiceError } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';

/** Stands for bytes whose meaning is unknown. An entry that holds it is not used. */
export const UNREADABLE = '\ufffd';

const MARKS = { fffe0000: 'utf-32le', '0000feff': 'utf-32be', fffe: 'utf-16le', feff: 'utf-16be' };
const DECLARED = /<(?:\?xml|meta)\b[^<>]{0,200}(?:encoding|charset)\s?=\s?["']?([\w-]+)/i;
/** Western text has an accent here and there. Other scripts read as Windows-1252 give long runs and odd signs. */
const WESTERN_RUN = /^[\u00a0‘’“”«»–—…€°]{0,3}[À-ÖØ-Ýß-öø-ýœ]{0,2}[\u00a0‘’“”«»–—…]{0,3}$/;

/** Links are mostly ASCII, so without a mark the places of the zero bytes tell the encoding. */
function wideEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  const marked = Object.entries(MARKS).find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  const sample = bytes.subarray(0, 4096);
  const [first, second, third, fourth] = [0, 1, 2, 3].map(
    (place) => sample.filter((byte, index) => byte === 0 && index % 4 === place).length > sample.length / 12,
  );
  if (second && third) return fourth ? 'utf-32le' : 'utf-32be';
  if (second && fourth) return 'utf-16le';
  return first && third ? 'utf-16be' : undefined;
}

/** `isGuess` says that bytes of an undeclared code page were read as Windows-1252. */
export async function decodeList(bytes: Buffer): Promise<{ text: string; isGuess: boolean }> {
  const wide = wideEncoding(bytes);
  if (!wide && bytes.subarray(0, 512).includes(0) && !bytes.includes('://')) {
    throw new SluiceError('invalid-input', msg`This is not a text file. Save the list as text or CSV.`);
  }
  if (!wide && isUtf8(bytes)) return { text: bytes.toString(), isGuess: false };
  const { default: iconv } = await import('iconv-lite');
  const declared = DECLARED.exec(bytes.toString('latin1', 0, 2048))?.[1] ?? '';
  const known = wide ?? (/^(?:windows|iso|cp|koi|shift|euc|gb|big)/i.test(declared) ? declared : '');
  if (iconv.encodingExists(known)) return { text: iconv.decode(bytes, known), isGuess: false };
  // A file that is UTF-8 but for a damaged byte keeps its other letters.
  const asUtf8 = bytes.toString();
  if (/[\u00a0-\u017f\ufeff]|[^\0-\x7f\ufffd]{3}/.test(asUtf8)) return { text: asUtf8, isGuess: false };
  const text = iconv.decode(bytes, 'windows-1252');
  return { text: text.replace(/[^\0-\x7f]+/g, (run) => (WESTERN_RUN.test(run) ? run : UNREADABLE)), isGuess: true };
}

const INVISIBLE = /[\0\x1a\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]+/g;
/** Joiners are part of Persian words and of emoji, and noise next to ASCII. */
const STRAY_JOINER = /(?<![^\0-\x7f])[\u200c\u200d]|[\u200c\u200d](?![^\0-\x7f])/g;

/** One kind of line end, and nothing that cannot be seen. */
export const tidy = (text: string): string =>
  text
    .replace(INVISIBLE, '')
    .replace(STRAY_JOINER, '')
    .replace(/\r\r\n|\r\n?|[\u0085\u2028\u2029]/g, '\n');

/** Undoes a word processor's quotes. Where straight ones are in use, curly ones are content. */
export function straightenQuotes(text: string): string {
  const doubles = text.includes('"') ? text : text.replace(/[“”„]/g, '"');
  return doubles.includes("'") ? doubles : doubles.replace(/[‘’]/g, "'");
}
