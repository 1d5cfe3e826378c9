import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import type { Collector, Entry } from '../collector.ts';
import { fieldNamed, setField } from '../fields.ts';
import { checkParts, lineFinder } from '../lines.ts';
import { looksLikeLink } from '../url.ts';

const MAX_DEPTH = 64;

/** Every string in these values, keys too, starts with its line number and a space: `JSON.parse` keeps no places. */
type Json = string | number | boolean | null | Json[] | { [key: string]: Json };
const lineOf = (tagged: string): number => Number.parseInt(tagged, 10);
const textOf = (tagged: string): string => tagged.slice(tagged.indexOf(' ') + 1);

const broken = (line: number): SluiceError =>
  new SluiceError(
    'invalid-input',
    msg`The list starts like JSON, but the value that begins on line ${line} is not valid JSON.`,
  );

function parse(source: string, line: number): Json {
  try {
    return JSON.parse(source);
  } catch {
    throw broken(line);
  }
}

/** The top-level values, of which JSON Lines has many. Comments and trailing commas are passed over. */
function* valuesIn(text: string): Generator<Json> {
  const lineAt = lineFinder(text);
  const token = /["[\]{}]|(?:\/\/|#)[^\n]*|,(?=\s*[\]}])|(,)/g;
  let [source, copied, depth, count, firstLine] = ['', 0, 0, 0, 1];
  for (let match = token.exec(text); match; match = token.exec(text)) {
    const { 0: sign, 1: comma, index } = match;
    checkParts(++count / 2);
    if (depth === 0) firstLine = lineAt(index);
    if (sign === '"') {
      source += `${text.slice(copied, index)}"${lineAt(index)} `;
      copied = index + 1;
      let end = copied;
      while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1;
      token.lastIndex = end + 1;
    } else if (sign === '[' || sign === '{') {
      if (++depth > MAX_DEPTH)
        throw new SluiceError('limit-exceeded', msg`The JSON is nested more than ${MAX_DEPTH} deep.`);
    } else if (sign === ']' || sign === '}') {
      if (--depth > 0) continue;
      yield parse(source + text.slice(copied, index + 1), firstLine);
      [source, copied] = ['', index + 1];
    } else if (!comma || depth === 0) {
      source += text.slice(copied, index);
      copied = token.lastIndex;
    }
  }
  const rest = (source + text.slice(copied)).trim();
  if (rest) yield parse(rest, firstLine);
}

const stringsIn = (value: Json): string[] =>
  [value]
    .flat()
    .filter((item) => typeof item === 'string')
    .map(textOf);

/** A list of lines, an object, or the `{ name, value }` pairs of a HAR file. */
function headerLines(value: Json): string[] {
  if (Array.isArray(value)) {
    return value.flatMap((item) =>
      item && typeof item === 'object' ? stringsIn(Object.values(item)).join(': ') : stringsIn(item),
    );
  }
  if (!value || typeof value !== 'object') return stringsIn(value);
  return Object.entries(value).map(
    ([name, item]) => `${textOf(name)}: ${typeof item === 'number' ? item : stringsIn(item).join(', ')}`,
  );
}

function entryOf(members: [string, Json][], urlKey: string): Entry {
  const entry: Entry = { line: lineOf(urlKey), url: '' };
  for (const [key, value] of members) {
    const field = fieldNamed(textOf(key));
    if (field === 'url' && key !== urlKey) continue;
    const isNamed = field === 'header' || (field === 'checksum' && !Array.isArray(value));
    for (const text of isNamed ? headerLines(value) : stringsIn(value)) setField(entry, field, text);
  }
  return entry;
}

/** `isListed` says that the place of the value makes it a link, whatever it looks like. */
function collect(value: Json, isListed: boolean, found: Collector): void {
  if (typeof value === 'string') {
    const url = textOf(value).trim();
    if (url && (isListed || looksLikeLink(url))) found.add({ line: lineOf(value), url });
  } else if (Array.isArray(value)) {
    for (const item of value) collect(item, isListed && !Array.isArray(item), found);
  } else if (value && typeof value === 'object') {
    const members = Object.entries(value);
    const links = members.filter(([key, item]) => typeof item === 'string' && fieldNamed(textOf(key)) === 'url');
    const [urlKey] = links.find(([key]) => /download/i.test(key)) ?? links[0] ?? [];
    if (urlKey) {
      found.add(entryOf(members, urlKey));
      return;
    }
    const before = found.count;
    for (const [key, item] of members) {
      if (typeof item === 'object') collect(item, fieldNamed(textOf(key)) === 'url', found);
    }
    // A map from names to links, or objects that call their link something else.
    if (found.count === before)
      for (const [, item] of members) if (typeof item === 'string') collect(item, false, found);
    const [firstKey] = members[0] ?? [];
    if (isListed && firstKey && found.count === before)
      found.lose(lineOf(firstKey), '{…}', 'This object has no "url".');
  }
}

export function readJson(text: string, found: Collector): void {
  for (const value of valuesIn(text)) collect(value, true, found);
}
