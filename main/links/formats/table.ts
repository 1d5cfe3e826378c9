import { msg } from '../../../common/message.ts';
import type { Collector, Entry } from '../collector.ts';
import { setField } from '../fields.ts';
import { isFileName, nameOrTitle } from '../names.ts';
import { isChecksum } from '../options.ts';
import { looksLikeLink } from '../url.ts';
import { type Column, headerOf, looseHeaderOf } from './columns.ts';
import { linksInLine } from './prose.ts';
import type { Row } from './rows.ts';
import { cellValue } from './table-layout.ts';

const isPlaceholder = (value: string): boolean => /^(?:-|n\/a|#n\/a|null|none)$/i.test(value);
const urlColumn = (header: Column[] = []): number => header.findIndex(({ field }) => field === 'url');

/** A formula or a link that holds the separator and was saved without quotes falls into several cells. */
function mended(cells: string[], separator: string, header?: Column[]): string[] {
  const at = urlColumn(header);
  const extra = cells.findLastIndex((cell) => cell.trim()) + 1 - (header?.length ?? 0);
  if (at < 0 || extra < 1 || separator === '\t') return cells;
  const isLast = at + 1 === header?.length;
  const link = cellValue(cells[at] ?? '');
  if (!looksLikeLink(link) || (!isLast && link === cells[at] && /\.[a-z]\w{0,4}$/i.test(link))) return cells;
  return cells.toSpliced(at, extra + 1, cells.slice(at, at + extra + 1).join(separator));
}

/** One link fills its cell, spaces and all. Several stand between spaces, commas, semicolons or bars. */
function linksInCell(value: string): string[] {
  if (!value.includes('://')) {
    const parts = value.split(/[\s,;|]+/, 1000).filter(Boolean);
    if (parts.length > 0 && parts.length < 999 && parts.every(looksLikeLink)) return parts;
    return looksLikeLink(value) ? [value] : [];
  }
  const links = value.split('\n').flatMap((line) => [...linksInLine(line.trim())]);
  return links.length < 2 && looksLikeLink(value) && !value.includes('\n') ? [value] : links;
}

/** The columns whose links are downloads. Beside a `url` column, another link may be a page about the file. */
function linkColumns(values: string[], header: Column[] = []): number[] {
  const all = [...values.keys()].filter((at) => !header[at]?.field?.match(/mirror|referer|header|cookie|agent/));
  const named = all.find((at) => header[at]?.field === 'url' && linksInCell(values[at] ?? '').length > 0);
  if (named !== undefined) return [named];
  const whole = all.filter((at) => looksLikeLink(values[at] ?? ''));
  if (urlColumn(header) >= 0) return values[urlColumn(header)] ? [] : whole.slice(0, 1);
  return whole.length > 0 ? whole : all.filter((at) => values[at]?.includes('://'));
}

/** The name, checksums and other options that a row gives to the links in one column. */
function optionsFor(at: number, isOnly: boolean, values: string[], header?: Column[]): Omit<Entry, 'line'> {
  const entry: Entry = { line: 0, url: '' };
  if (!header && isOnly) {
    entry.name = values.find((value) => isFileName(value) && !looksLikeLink(value));
    for (const value of values) if (value.split(/[,;|] ?/).every(isChecksum)) setField(entry, 'checksum', value);
  }
  for (const [column, { field, subject }] of header?.entries() ?? []) {
    const value = values[column] ?? '';
    if (isPlaceholder(value) || field === 'url') continue;
    if (field === 'mirror') for (const mirror of linksInCell(value)) setField(entry, field, mirror);
    else if (field === 'checksum') {
      const owner = subject ? (header?.findIndex((other) => other.isLink && other.subject === subject) ?? -1) : -1;
      if (owner < 0 ? isOnly : owner === at) setField(entry, field, value);
    } else if (field !== 'name') setField(entry, field, value);
    // "File name" wins over "Name".
    else if (isOnly && !value.includes('://') && !(entry.name && subject === 'name')) setField(entry, field, value);
  }
  return entry;
}

function readRow(line: number, values: string[], columns: number[], found: Collector, header?: Column[]): void {
  const seen = new Set<string>();
  for (const at of columns) {
    const urls = linksInCell(values[at] ?? '');
    const { name, checksums, ...options } = optionsFor(at, columns.length === 1, values, header);
    const isOne = urls.length === 1;
    const lists = checksums?.map((cell) => (isOne ? [cell] : cell.split(/[\s,;|]+/)));
    for (const [index, url] of urls.entries()) {
      if (seen.size === seen.add(url).size) continue;
      if (lists?.some((list) => list.length !== urls.length)) {
        found.lose(line, url, msg`This row does not have one checksum for each of its links.`);
        continue;
      }
      found.add({
        ...options,
        line,
        url,
        name: isOne && name ? nameOrTitle(name, url) : undefined,
        mirrors: isOne ? options.mirrors : undefined,
        checksums: lists?.map((list) => list[index] ?? ''),
        mayBePattern: !name && !checksums && !options.headers,
      });
    }
  }
}

/** CSV, TSV and the sheets of a workbook. With no header row, cells are told apart by their look. */
export function readRows(rows: Row[], found: Collector, separator = '\t'): void {
  let header: Column[] | undefined;
  let hasBegun = false;
  const hasLinks = rows.some(({ cells }) => cells.some((cell) => cell.includes('/')));
  for (const { line, cells } of rows) {
    const values = mended(cells, separator, header).map(cellValue);
    if (/^#(?:\s|(?:https?|ftps?|sftp):)/i.test(values[0] ?? '')) continue;
    const columns = linkColumns(values, header);
    // Above the header, a sentence with a link in it is a title.
    if (columns.length > 0 && (header || hasBegun || values.some(looksLikeLink) || values.filter(Boolean).length > 1)) {
      hasBegun = true;
      readRow(line, values, columns, found, header);
      continue;
    }
    const isEarly: boolean = !hasBegun && urlColumn(header) < 0;
    const heading: Column[] | undefined = headerOf(values) ?? (isEarly ? looseHeaderOf(values) : undefined);
    if (heading) header = heading;
    else if (hasLinks && !isEarly) {
      const linkCell = values[urlColumn(header)];
      if (linkCell && /[./]\S/.test(linkCell)) found.add({ line, url: linkCell });
      else found.skip(line, linkCell || (values.find(Boolean) ?? ''), msg`This row has no link.`);
    }
  }
}
