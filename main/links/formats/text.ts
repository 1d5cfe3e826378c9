import { MAX_MIRRORS, MAX_URL_LENGTH } from '../../../common/limits.ts';
import type { Collector, Entry } from '../collector.ts';
import { addTo, fieldNamed, loginHeader, setField } from '../fields.ts';
import { isComment, type Line, linesOf } from '../lines.ts';
import { looksLikeLink } from '../url.ts';
import { checksumAlone, checksumsIn } from './checksum-lines.ts';
import { linksInLine } from './prose.ts';

/** aria2 wants an option indented, but editors and mail lose that, so the common ones count without. */
export const OPTION_LINE = /^(?:\s+[a-z][a-z\d-]{1,40}|out|dir|checksum|header|referer) ?=/i;

interface Pending extends Entry {
  user?: string;
  password?: string;
}

function applyOption(entry: Pending, text: string): void {
  const equals = text.indexOf('=');
  const name = text.slice(0, equals).trim().toLowerCase();
  const value = text.slice(equals + 1).trim();
  if (name === 'http-user') entry.user = value;
  else if (name === 'http-passwd') entry.password = value;
  else setField(entry, fieldNamed(name), value);
  if (entry.name || (name === 'parameterized-uri' && value === 'false')) entry.mayBePattern = false;
}

/** Links with tabs between them are aria2's way to give the sources of one file. */
function sourcesIn(trimmed: string): string[] | undefined {
  if (!trimmed.includes('\t')) return undefined;
  const cells = trimmed.split(/\t+/, MAX_MIRRORS + 2).map((cell) => cell.trim());
  return cells.every((cell) => looksLikeLink(cell) && !/\s/.test(cell)) ? cells : undefined;
}

function withoutComment(trimmed: string): string {
  const at = trimmed.search(/\s#\s/);
  return at > 0 && looksLikeLink(trimmed) ? trimmed.slice(0, at).trimEnd() : trimmed;
}

const isRuling = (trimmed: string): boolean => !/[\p{L}\p{N}]/u.test(trimmed);
const isFileName = (trimmed: string): boolean => /^\S+$/.test(trimmed) && /\.\w{1,8}$/.test(trimmed);

/** Plain lists, text/uri-list, aria2 input files, prose and Markdown. `isProse` is found out if it is not known. */
export function readText(whole: string, found: Collector, isProse = false): void {
  let pending: Pending | undefined;
  /** The last entry held no link, so the options that follow are not those of `pending`. */
  let isAfterUnusable = false;
  /** Checksums on lines of their own, in a list that puts them above its links. */
  let above: string[] | undefined;
  const titles: Line[] = [];
  const remarks: Line[] = [];
  const flush = (): void => {
    if (pending?.user) addTo(pending, 'headers', loginHeader(`${pending.user}:${pending.password ?? ''}`));
    if (pending) found.add(pending.checksums ? { ...pending, mayBePattern: false } : pending);
  };

  for (const { line, text } of linesOf(whole)) {
    const trimmed = text.trim();
    if (isComment(trimmed)) continue;
    if (pending && OPTION_LINE.test(text) && !/^url/i.test(trimmed)) {
      if (!isAfterUnusable) applyOption(pending, trimmed);
      continue;
    }
    const checksum = checksumAlone(trimmed);
    if (checksum) {
      if (pending && !above) addTo(pending, 'checksums', checksum);
      else above = [...(above ?? []).slice(-3), checksum];
      continue;
    }
    isAfterUnusable = false;
    const sources = sourcesIn(trimmed);
    if (sources) {
      flush();
      pending = { line, url: sources[0] ?? '', mirrors: sources.slice(1) };
      continue;
    }
    let count = 0;
    for (const url of linksInLine(withoutComment(trimmed))) {
      count++;
      flush();
      if (pending?.line !== line && url !== trimmed)
        isProse ||= /^\P{L}{0,9}\p{L}/u.test(trimmed.slice(0, trimmed.indexOf(url)));
      pending = { line, url, mayBePattern: true };
    }
    if (pending && count === 1) {
      const beside = checksumsIn(trimmed.replace(pending.url.slice(0, MAX_URL_LENGTH), ' '));
      for (const one of [...beside, ...(above?.splice(0) ?? [])]) addTo(pending, 'checksums', one);
    }
    if (count > 0 || isRuling(trimmed)) continue;
    isAfterUnusable = true;
    (pending || isFileName(trimmed) ? remarks : titles).push({ line, text: trimmed });
  }
  flush();

  // Sentences around links are no error, and neither is a title above a list.
  const unexplained = isProse ? [] : pending ? remarks : titles.concat(remarks);
  for (const { line, text } of unexplained) found.skip(line, text);
}
