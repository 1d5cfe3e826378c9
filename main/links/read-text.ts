import { SluiceError } from '../../common/errors.ts';
import { type Message, msg } from '../../common/message.ts';
import type { Collector } from './collector.ts';
import { straightenQuotes } from './decode.ts';
import { readShortcut, readXmlWebloc } from './formats/shortcuts.ts';
import { readText } from './formats/text.ts';
import { checkParts, lineFinder } from './lines.ts';
import { notRead, refuseKnownFile, refuseKnownText } from './refusals.ts';

export const HEAD_LENGTH = 4096;
const JSON_START =
  /^(?:\[\s*){0,80}(?:\{\s*(?:["“'}]|\w+ ?:(?!\/))|\[\s*(?:["“][^\n]*?["”]\s*(?:[,\]]|$)|\]\s*$|null\b|(?:\d+\s*,\s*)+["{])|\[\[\[)/;
const MARKUP_START = /^<(?:[!?]|[a-z][a-z\d:-]*(?:\s|\/?>))/i;
const COMMAND = String.raw`(?:[$!%>] ?|sudo |nohup |time )?(?:[\w./]{0,40}/)?(?:curl|wget2?|aria2c)(?:\.exe)?[^\S\n]+(?:[-'"‘“^$\\]|\S{1,200}/)`;
const SCRIPT_START = new RegExp(`^(?:${COMMAND}|@echo off)`, 'i');
/** A Markdown fence, a command on lines of its own, or one between backticks. */
const CODE = new RegExp(
  String.raw`^[ \t]{0,8}(\x60{3}|~{3})[^\n\x60]{0,80}$|^[ \t]{0,40}${COMMAND}|\x60(?=${COMMAND})([^\n\x60]{1,20000})\x60`,
  'gim',
);
const OTHER_XML: Record<string, string | Message> = {
  opml: 'OPML',
  workbook: 'Excel 2003 XML',
  mpd: msg`DASH manifest`,
};

async function readMarkup(text: string, found: Collector, base?: string): Promise<void> {
  const start = text.slice(0, 16 * HEAD_LENGTH).replace(/<!--[\s\S]*?(?:-->|$)/g, '');
  const root = /<(?:[\w-]+:)?([a-z][\w.-]*)[\s/>]/i.exec(start)?.[1]?.toLowerCase() ?? '';
  if (root === 'metalink') return (await import('./formats/metalink.ts')).readMetalink(text, found);
  if (root === 'urlset' || root === 'sitemapindex')
    return (await import('./formats/sitemap.ts')).readSitemap(text, found);
  if (root === 'plist') return readXmlWebloc(text, found);
  if (/^(?:rss|feed|rdf|channel|item|entry)$/.test(root))
    return (await import('./formats/feed.ts')).readFeed(text, found, base);
  if (Object.hasOwn(OTHER_XML, root) || (/^\s*<\?xml/i.test(start) && root !== 'html'))
    throw notRead((Object.hasOwn(OTHER_XML, root) && OTHER_XML[root]) || `<${root.slice(0, 40)}> XML`);
  (await import('./formats/html.ts')).readHtml(straightenQuotes(text), found, base);
}

async function readTableOrProse(text: string, found: Collector, isPart: boolean): Promise<void> {
  if (/[\t;,|]|^["=]/m.test(text)) {
    const separator = (await import('./formats/table-layout.ts')).separatorOf(text);
    if (separator) {
      const [{ readRows }, { rowsOf }] = await Promise.all([import('./formats/table.ts'), import('./formats/rows.ts')]);
      return readRows(rowsOf(text, separator), found, separator);
    }
  }
  readText(text, found, isPart);
}

/** Where the code that a match of `CODE` begins starts and ends. */
function spanOf(text: string, { 0: whole, 1: fence, 2: inline, index }: RegExpExecArray): [number, number] {
  if (inline) return [index + 1, index + whole.length - 1];
  const ending = fence ? new RegExp(`^[ \\t]{0,8}${fence}`, 'gm') : /\n(?<![\\^][ \t]{0,9}\n)/g;
  ending.lastIndex = index + (fence ? whole.length : 0);
  return [index + (fence ? whole.length : 0), ending.exec(text)?.index ?? text.length];
}

/** Notes, in which each block of code and each command has a format of its own. */
async function readNotes(text: string, found: Collector): Promise<void> {
  const lineAt = lineFinder(text);
  const code = new RegExp(CODE);
  const firstLine = found.firstLine;
  let [done, count] = [0, 0];
  const read = async (start: number, end: number, isCode: boolean): Promise<void> => {
    const part = text.slice(start, end);
    if (!part.includes('/')) return;
    found.firstLine = firstLine + lineAt(start) - 1;
    try {
      await (isCode ? readAnyText(part, found, undefined, true) : readTableOrProse(part, found, true));
    } catch (error) {
      if (!(error instanceof SluiceError) || error.code === 'limit-exceeded') throw error;
      if (part.includes('://')) found.lose(1, '', error);
    }
  };
  for (let match = code.exec(text); match; match = code.exec(text)) {
    checkParts(++count * 10);
    const [start, end] = spanOf(text, match);
    await read(done, match.index, false);
    await read(start, end, true);
    done = code.lastIndex = end + (match[1] ? 3 : 1);
  }
  if (count === 0) return readTableOrProse(text, found, false);
  await read(done, text.length, false);
  found.firstLine = firstLine;
}

/** Tells a text's format by its start. `isCode` says that it is a block inside notes. */
export async function readAnyText(text: string, found: Collector, base?: string, isCode = false): Promise<void> {
  const head = text.trimStart().slice(0, HEAD_LENGTH);
  const content = head.replace(/^(?:(?:#|\/\/ ).*\n\s*)+/, '');
  const hasFence = /^ {0,8}(?:```|~~~)/m.test(head);
  refuseKnownFile(head);
  if (MARKUP_START.test(content)) return readMarkup(text, found, base);
  if (/^<\s*\n/.test(content)) return (await import('./formats/idm.ts')).readIdm(text, found);
  if (JSON_START.test(content)) return (await import('./formats/json.ts')).readJson(straightenQuotes(text), found);
  if (!hasFence) refuseKnownText(head);
  if (/^[^\S\n]*\[(?:InternetShortcut|Desktop Entry)\]/im.test(head)) return readShortcut(text, found);
  const isScript = head.startsWith('#!') || (SCRIPT_START.test(content) && !hasFence);
  if (isScript || (isCode && new RegExp(CODE).test(text)))
    return (await import('./formats/commands.ts')).readCommands(straightenQuotes(text), found);
  if (!hasFence && /<a\s[^<>]{0,300}href\s?=/i.test(head))
    return (await import('./formats/html.ts')).readHtml(straightenQuotes(text), found, base);
  return isCode ? readTableOrProse(text, found, true) : readNotes(text, found);
}
