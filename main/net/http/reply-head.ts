/** Its codes are in the style of those of Node's parser, so that both are explained alike. */
export class MalformedReply extends Error {
  readonly code: string;

  constructor(code: 'HPE_INVALID' | 'HPE_HEADER_OVERFLOW' | 'HPE_INVALID_CONTENT_LENGTH' = 'HPE_INVALID') {
    super('The reply is malformed.');
    this.code = code;
  }
}

export interface StatusLine {
  version: string;
  status: number;
  isMalformed: boolean;
}

export interface ReplyHead {
  /** Valid HTTP/1.x, with its closing blank line. */
  text: string;
  /** The body's length, or how else its end is marked. */
  framing: number | 'chunked' | 'close';
  isMalformed: boolean;
}

type Field = [name: string, value: string];

const VALID_STATUS = /^HTTP\/(1\.[01]) ([1-9]\d\d)(?: [\t -~\x80-\xff]*)?$/;
/** Chromium skips up to four stray bytes, such as a byte order mark. Without a code, only "OK" is taken for 200. */
const SLOPPY_STATUS = /^.{0,4}?(?:HTTP(?: ?\/ ?\d(?:\.\d)?)?|ICY)(?:[ \t]+([1-9]\d\d)(?!\d)|(?:[ \t]+OK)?$)/is;
const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const CONTROL = /[^\t -~\x80-\xff]/g;
/** Dropped as junk or folded into its neighbour, such a line would let a cut body pass as whole. */
const FRAMING_LINE = /^\W*(content-length|transfer-encoding)(?![\w-])[ \t]*[:=]?(.*)$/is;
const COMPRESSION = /^(x-)?(gzip|deflate|compress|br|zstd)$/;

/** `trim` would also take 0xA0, which is part of many UTF-8 characters. */
function trimBlanks(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && ' \t'.includes(text.charAt(start))) start++;
  while (end > start && ' \t'.includes(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}

export function parseStatusLine(line: string): StatusLine {
  const valid = VALID_STATUS.exec(line);
  if (valid) return { version: valid[1] as string, status: Number(valid[2]), isMalformed: false };
  const sloppy = SLOPPY_STATUS.exec(trimBlanks(line));
  if (!sloppy) throw new MalformedReply();
  return { version: '1.1', status: Number(sloppy[1] ?? 200), isMalformed: true };
}

/** Undefined for a value that says the length is not known. */
function lengthIn(value: string): number | undefined {
  if (value === '-1' || !/\d/.test(value)) return undefined;
  const length = Number(/^\+?(\d+)(?:\.0+)?[ \t]*(?:bytes|;)?$/i.exec(value)?.[1]);
  if (!Number.isSafeInteger(length)) throw new MalformedReply('HPE_INVALID_CONTENT_LENGTH');
  return length;
}

function framingOf(lengths: string[], codings: string[]): ReplyHead['framing'] {
  // Nobody asked for it and nothing here decodes it, so the saved bytes would not be the file.
  if (codings.some((coding) => COMPRESSION.test(coding))) throw new MalformedReply();
  if (codings.includes('chunked')) return 'chunked';
  if (codings.some((coding) => coding.includes('chunked'))) throw new MalformedReply();
  const stated = new Set(lengths.map(lengthIn).filter((length) => length !== undefined));
  if (stated.size > 1) throw new MalformedReply('HPE_INVALID_CONTENT_LENGTH');
  return [...stated][0] ?? 'close';
}

function fieldsIn(lines: string[]): Field[] {
  const fields: Field[] = [];
  for (const line of lines) {
    const [, framingName, framingValue = ''] = FRAMING_LINE.exec(line) ?? [];
    const previous = fields.at(-1);
    const colon = line.indexOf(':');
    if (framingName) fields.push([framingName, framingValue]);
    else if (previous && /^[ \t]/.test(line)) previous[1] += ` ${trimBlanks(line)}`;
    else fields.push([trimBlanks(line.slice(0, Math.max(colon, 0))), line.slice(colon + 1)]);
  }
  return fields.filter(([name]) => TOKEN.test(name)).map(([name, value]) => [name, trimBlanks(value)]);
}

function withoutControls([name, value]: Field): Field[] {
  if (value.search(CONTROL) < 0) return [[name, value]];
  // Browsers ignore such a cookie, and escape such an address.
  if (/^set-cookie$/i.test(name)) return [];
  return [[name, value.replace(CONTROL, (byte) => (/^location$/i.test(name) ? encodeURIComponent(byte) : ' '))]];
}

/** Rewrites a reply's header lines, one character a byte, as valid HTTP. Throws if the body's end is in doubt. */
export function normalizeHead({ version, status, isMalformed }: StatusLine, lines: string[]): ReplyHead {
  const fields = fieldsIn(lines.flatMap((line) => line.split('\r')));
  const [lengths, codings, others]: [string[], string[], Field[]] = [[], [], []];
  const ranges = new Set<string>();
  for (const [name, value] of fields) {
    const key = name.toLowerCase();
    if (key === 'content-length') lengths.push(...value.split(',').map(trimBlanks));
    else if (key === 'transfer-encoding') codings.push(...value.toLowerCase().split(',').map(trimBlanks));
    else if (key === 'content-range') ranges.add(value);
    else others.push(...withoutControls([name, value]));
  }
  // Node joins repeated values, which would spoil a range that is merely stated twice.
  for (const range of ranges) others.push(...withoutControls(['Content-Range', range]));

  const framing = status === 204 || status === 304 ? 0 : framingOf(lengths, codings);
  const framingLine = framing === 'chunked' ? 'Transfer-Encoding: chunked' : `Content-Length: ${framing}`;
  const written = [...(framing === 'close' ? [] : [framingLine]), ...others.map((field) => field.join(': '))];
  const stated = [...lengths, ...codings];
  return {
    text: [`HTTP/${version} ${status} `, ...written, '', ''].join('\r\n'),
    framing,
    isMalformed:
      isMalformed ||
      (stated.length > 0 && stated.join() !== String(framing)) ||
      !lines.every((line) => /^[\w!#$%&'*+.^`|~-]+:[\t -~\x80-\xff]*$/.test(line)),
  };
}
