import { SluiceError } from '../../../common/errors.ts';
import { count, msg } from '../../../common/message.ts';
import type { Collector, Entry } from '../collector.ts';
import { fieldNamed, setField } from '../fields.ts';
import { checkParts, lineFinder } from '../lines.ts';
import { extensionInLink, isFileName, nameOrTitle } from '../names.ts';
import { notRead } from '../refusals.ts';
import { looksLikeLink } from '../url.ts';

const MAX_DEPTH = 64;
/** Keys under which a release or a record keeps its files, and keys that only describe it. */
const FILES = /^(?:assets|files|downloads|attachments|enclosures|resources|distributions?|artifacts)$/i;
const ABOUT =
  /^(?:authors?|uploader|owner|user|creators?|publisher|licen[cs]e|organi[sz]ation|reactions|commit|thumbnails?|evidences|_links)$/i;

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
  let [source, copied, depth, parts, firstLine] = ['', 0, 0, 0, 1];
  for (let match = token.exec(text); match; match = token.exec(text)) {
    const { 0: sign, 1: comma, index } = match;
    checkParts(++parts / 2);
    if (depth === 0) firstLine = lineAt(index);
    if (sign === '"') {
      source += `${text.slice(copied, index)}"${lineAt(index)} `;
      copied = index + 1;
      let end = copied;
      while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1;
      token.lastIndex = end + 1;
    } else if (sign === '[' || sign === '{') {
      if (++depth > MAX_DEPTH)
        throw new SluiceError('limit-exceeded', msg`The JSON is nested more than ${count(MAX_DEPTH)} deep.`);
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

/** A list of lines, an object, or `{ name, value }` pairs */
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

type Member = [key: string, value: Json];
const isObject = (value: Json): value is Record<string, Json> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The object's own link: under a key such as `url`, or else the only link beside a checksum. */
function ownLink(members: Member[]): Member | undefined {
  const strings = members.filter(([, item]) => typeof item === 'string');
  const named = strings.filter(([key]) => fieldNamed(textOf(key)) === 'url');
  if (named.length > 0) return named.find(([key]) => /download/i.test(key)) ?? named[0];
  if (!members.some(([key]) => fieldNamed(textOf(key)) === 'checksum')) return undefined;
  const [, group = null] = members.find(([key]) => textOf(key) === 'links') ?? [];
  const links = [...strings, ...(isObject(group) ? Object.entries(group) : [])].filter(
    ([key, item]) => typeof item === 'string' && looksLikeLink(textOf(item)) && !fieldNamed(textOf(key)),
  );
  return links.length === 1 ? links[0] : undefined;
}

function entryOf(members: Member[], [urlKey, url]: Member): Entry {
  const entry: Entry = { line: lineOf(urlKey), url: stringsIn(url).join().trim() };
  for (const [tagged, value] of members) {
    const key = textOf(tagged);
    const field = fieldNamed(key);
    if (key === 'size' && typeof value === 'number') entry.size = value;
    else if (/^(?:digests|hashes|checksums)$/i.test(key) && isObject(value)) {
      for (const text of headerLines(value))
        if (fieldNamed(text.split(':', 1)[0] ?? '')) setField(entry, 'checksum', text);
    } else if (/^name$/i.test(key))
      entry.name ??= stringsIn(value)
        .filter((text) => text.trim())
        .map((text) => nameOrTitle(text.trim(), entry.url))[0];
    else if (field !== 'url') {
      const isNamed = field === 'header' || (field === 'checksum' && !Array.isArray(value));
      for (const text of isNamed ? headerLines(value) : stringsIn(value)) setField(entry, field, text);
    }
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
    const link = ownLink(members);
    const entry = link && entryOf(members, link);
    const isFile =
      entry &&
      (extensionInLink(entry.url) || entry.checksums || isFileName(entry.name ?? '') || /download/i.test(link[0]));
    const hasFiles = members.some(([key, item]) => item && typeof item === 'object' && FILES.test(textOf(key)));
    const before = found.count;
    // A release is called "v1.0.x" as easily as a file is.
    if (isFile && (!hasFiles || entry.checksums || /\.(?:zip|gz|xz|7z|exe|iso)$/.test(extensionInLink(entry.url))))
      found.add(entry);
    for (const [tagged, item] of members) {
      const key = textOf(tagged);
      const field = fieldNamed(key);
      if (
        typeof item !== 'object' ||
        (ABOUT.test(key) && members.length > 1) ||
        (hasFiles && key === 'links' && isObject(item))
      )
        continue;
      if (!entry || FILES.test(key) || (!isFile && Array.isArray(item) && (field ?? 'url') === 'url'))
        collect(item, !entry && field === 'url', found);
    }
    if (entry && found.count === before) {
      if (members.some(([key]) => textOf(key) === 'assets'))
        found.skip(entry.line, entry.url, msg`This release has no files.`);
      else found.add(entry);
    }
    // A map from names to links, or objects that call their link something else.
    if (found.count === before)
      for (const [, item] of members) if (typeof item === 'string') collect(item, false, found);
    const [firstKey] = members[0] ?? [];
    if (isListed && firstKey && found.count === before)
      found.lose(lineOf(firstKey), '{…}', msg`This object has no "url".`);
  }
}

export function readJson(text: string, found: Collector): void {
  if (/^\s*\{\s*"log"\s*:\s*\{/.test(text) && /"entries"\s*:/.test(text) && text.includes('"request"'))
    throw notRead('HAR');
  for (const value of valuesIn(text)) collect(value, true, found);
}
