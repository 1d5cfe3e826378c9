import type { LinkReading } from '../../common/downloads.ts';
import { MAX_LIST_BYTES } from '../../common/limits.ts';
import { Collector, type ListReading } from './collector.ts';
import { decodeList, straightenQuotes, tidy } from './decode.ts';
import { readBinaryWebloc, readShortcut, readXmlWebloc } from './formats/shortcuts.ts';
import { readTable } from './formats/table.ts';
import { separatorOf } from './formats/table-layout.ts';
import { readText } from './formats/text.ts';
import { tooLarge } from './patterns.ts';

const HEAD_LENGTH = 4096;
const JSON_START =
  /^(?:\[\s*){0,80}(?:\{\s*["“}]|\[\s*(?:["“][^\n]*?["”]\s*(?:[,\]]|$)|\]\s*$|null\b|(?:\d+\s*,\s*)+["{])|\[\[\[)/;
const MARKUP_START = /^<(?:[!?]|[a-z][a-z\d:-]*(?:\s|\/?>))/i;
const CURL_LINE = /^[^\S\n]*(?:\$ )?curl(?:\.exe)?[^\S\n]+(?:[-'"‘“^$\\]|\S{1,200}\/)/im;

async function readAnyFormat(text: string, found: Collector, base?: string): Promise<void> {
  const head = text.trimStart().slice(0, HEAD_LENGTH);
  const content = head.replace(/^(?:(?:#|\/\/ ).*\n\s*)+/, '');
  const isMarkup = MARKUP_START.test(content);
  if (isMarkup && /<(?:\w+:)?metalink[\s>]/i.test(head))
    (await import('./formats/metalink.ts')).readMetalink(text, found);
  else if (isMarkup && /<(?:rss|(?:\w+:)?feed|rdf:RDF)[\s>]/i.test(head))
    (await import('./formats/feed.ts')).readFeed(text, found, base);
  else if (isMarkup && /<plist[\s>]/i.test(head)) await readXmlWebloc(text, found);
  else if (JSON_START.test(content)) (await import('./formats/json.ts')).readJson(straightenQuotes(text), found);
  else if (isMarkup || /<a\s[^<>]{0,300}href\s?=/i.test(head))
    (await import('./formats/html.ts')).readHtml(straightenQuotes(text), found, base);
  else if (/^[^\S\n]*\[(?:InternetShortcut|Desktop Entry)\]/im.test(head)) readShortcut(text, found);
  else if (CURL_LINE.test(head) && !head.includes('```'))
    (await import('./formats/curl.ts')).readCurl(straightenQuotes(text), found);
  else {
    const separator = separatorOf(text);
    if (separator) readTable(text, separator, found);
    else readText(text, found);
  }
}

/** As `readLinks`, with what a command line needs to choose its warnings and exit code. `base` is where it came from. */
export async function readList(input: string | Uint8Array, base?: string): Promise<ListReading> {
  if (input.length > MAX_LIST_BYTES || Buffer.byteLength(input) > MAX_LIST_BYTES) throw tooLarge();
  const source = typeof input === 'string' ? input : Buffer.from(input.buffer, input.byteOffset, input.length);
  if (typeof source !== 'string' && source.toString('latin1', 0, 7) === 'bplist0') {
    const found = new Collector();
    readBinaryWebloc(source, found);
    return found.finish();
  }
  const { text, isGuess } = typeof source === 'string' ? { text: source, isGuess: false } : await decodeList(source);
  const found = new Collector(isGuess);
  await readAnyFormat(tidy(text), found, base);
  return found.finish();
}

/** Reads typed, pasted, dropped or saved links. The content tells the format, and no request is made. */
export async function readLinks(input: string | Uint8Array): Promise<LinkReading> {
  const { lost, sizes, ...reading } = await readList(input);
  return reading;
}
