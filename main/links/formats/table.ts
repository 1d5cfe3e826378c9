import type { Collector, Entry } from '../collector.ts';
import { type Field, setField } from '../fields.ts';
import { isChecksum } from '../options.ts';
import { looksLikeLink } from '../url.ts';
import { linksInLine } from './prose.ts';
import { rowsOf } from './rows.ts';
import { cellValue, headerOf } from './table-layout.ts';

const isFileName = (value: string): boolean => /^[^/\\:@]+\.(?:[a-z][a-z\d]{0,7}|7z)$/i.test(value);
const isPlaceholder = (value: string): boolean => /^(?:-|n\/a|#n\/a|null|none)$/i.test(value);

/** A formula or a link that holds the separator and was saved without quotes falls into several cells. */
function mended(cells: string[], separator: string, header?: (Field | undefined)[]): string[] {
  const at = header?.indexOf('url') ?? -1;
  const extra = cells.findLastIndex((cell) => cell.trim()) + 1 - (header?.length ?? 0);
  if (at < 0 || extra < 1 || separator === '\t') return cells;
  const isLast = at + 1 === header?.length;
  const link = cellValue(cells[at] ?? '');
  if (!looksLikeLink(link) || (!isLast && link === cells[at] && /\.[a-z]\w{0,4}$/i.test(link))) return cells;
  return cells.toSpliced(at, extra + 1, cells.slice(at, at + extra + 1).join(separator));
}

function headedEntry(line: number, values: string[], header: (Field | undefined)[]): Entry {
  const entry: Entry = { line, url: '' };
  for (const [column, value] of values.entries()) {
    const field = header[column];
    if (isPlaceholder(value)) continue;
    if (field === 'mirror') for (const mirror of linksInLine(value)) setField(entry, field, mirror);
    // A second column of links may be a page about the file, so it is no mirror.
    else if (field === 'url') entry.url ||= looksLikeLink(value) ? value : '';
    else if (field !== 'name' || !value.includes('://')) setField(entry, field, value);
  }
  const column = header.indexOf('url');
  entry.url ||= (column < 0 ? undefined : values[column]) || (values.find(looksLikeLink) ?? '');
  return entry;
}

/** With no header, cells are told apart by their look. A name or checksum needs a row with one link. */
function guessedEntries(line: number, values: string[]): Entry[] {
  const urls = values.filter(looksLikeLink);
  if (urls.length !== 1) return urls.map((url) => ({ line, url }));
  const checksums = values.filter(isChecksum);
  const name = values.find((value) => isFileName(value) && !looksLikeLink(value));
  return [{ line, url: urls[0] ?? '', name, ...(checksums.length > 0 && { checksums }) }];
}

/** CSV and TSV as spreadsheets save them. */
export function readTable(text: string, separator: string, found: Collector): void {
  let header: (Field | undefined)[] | undefined;
  let hasBegun = false;
  for (const { line, cells } of rowsOf(text, separator)) {
    const values = mended(cells, separator, header).map(cellValue);
    const hasLink = values.some(looksLikeLink);
    if (/^#(?:\s|(?:https?|ftps?|sftp):)/i.test(values[0] ?? '')) continue;
    const heading = hasLink ? undefined : headerOf(values);
    if (heading) header = heading;
    else if (hasLink) {
      hasBegun = true;
      for (const entry of header ? [headedEntry(line, values, header)] : guessedEntries(line, values)) {
        found.add({ ...entry, mayBePattern: !entry.name && !entry.checksums && !entry.headers });
      }
    } else if (hasBegun || header) {
      const linkCell = values[header?.indexOf('url') ?? -1];
      if (linkCell && /[./]\S/.test(linkCell)) found.add({ line, url: linkCell });
      else found.skip(line, linkCell || (values.find(Boolean) ?? ''), 'This row has no link.');
    }
  }
}
