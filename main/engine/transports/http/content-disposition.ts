import { decodeBytes } from '../../../files/names/charsets.ts';
import { unescapeBuffer } from '../../../files/names/percent.ts';

// Strict parsers reject what servers really send, so this one is as lenient as a browser.
const PARAMETER = /(?:^|[;,\s])\s*(filename[*\d]*)\s*=\s*(?:"((?:\\.|[^"\\]|"(?!\s*(?:[;,]|$)))*)"?|([^;]*))/gis;
const OTHER_QUOTED = /(^|;)\s*(?!filename)[\w-]+\s*=\s*"(?:\\.|[^"\\])*"/gi;
const ENCODED_WORD = /=\?([\w-]+)(?:\*[\w-]+)?\?([bq])\?([^?]*)\?=(?:\s+(?==\?))?/gi;
const LONGEST_HEADER = 8192;

function parametersOf(header: string): Map<string, string> {
  const parameters = new Map<string, string>();
  const relevant = header.slice(0, LONGEST_HEADER).replace(OTHER_QUOTED, '$1');
  for (const [, name = '', quoted, bare = ''] of relevant.matchAll(PARAMETER)) {
    // Only these two are unescaped, so that a Windows path keeps its separators.
    const value = quoted?.replace(/\\(["\\])/g, '$1') ?? bare.replace(/,\s*(attachment|inline)\s*$/i, '').trim();
    if (value && !parameters.has(name.toLowerCase())) parameters.set(name.toLowerCase(), value);
  }
  return parameters;
}

/** RFC 8187: `UTF-8'en'caf%C3%A9.txt`. */
function decodeExtended(value: string): string {
  const [, charset, text = value] = /^([\w-]*)'[\w-]*'(.*)$/s.exec(value) ?? [];
  return decodeBytes(unescapeBuffer(text), charset);
}

function decodePlain(value: string): string {
  const words = value.replace(ENCODED_WORD, (_, charset: string, kind: string, text: string) => {
    const quotedPrintable = (): Buffer => unescapeBuffer(text.replaceAll('_', ' ').replaceAll('=', '%'));
    return decodeBytes(kind.toLowerCase() === 'b' ? Buffer.from(text, 'base64') : quotedPrintable(), charset);
  });
  if (words !== value) return words;
  const raw = decodeBytes(Buffer.from(value.replace(/^'(.*)'$/s, '$1'), 'latin1'));
  try {
    return decodeURIComponent(raw);
  } catch {
    return raw;
  }
}

/** RFC 2231: a long name in numbered pieces. */
function joinPieces(parameters: Map<string, string>): string {
  let joined = '';
  for (let index = 0; ; index++) {
    const piece = parameters.get(`filename*${index}*`) ?? parameters.get(`filename*${index}`)?.replaceAll('%', '%25');
    if (piece === undefined) return decodeExtended(joined);
    joined += piece;
  }
}

/** The name in a Content-Disposition header as Node gives it, one character a byte. Not yet safe to use. */
export function dispositionName(header = ''): string {
  if (!header) return '';
  const parameters = parametersOf(header);
  return (
    decodeExtended(parameters.get('filename*') ?? '') ||
    joinPieces(parameters) ||
    decodePlain(parameters.get('filename') ?? '')
  );
}
