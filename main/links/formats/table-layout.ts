import { isComment } from '../lines.ts';
import { isChecksum } from '../options.ts';
import { looksLikeLink } from '../url.ts';
import { headerOf } from './columns.ts';
import { endsInFileName } from './prose.ts';
import { rowsOf } from './rows.ts';
import { OPTION_LINE } from './text.ts';

const SAMPLE_LENGTH = 32_000;
const SEPARATORS = ['\t', ';', ',', '|'];

/** A cell without the formula, the quotes or the apostrophe that a spreadsheet put around its value. */
export function cellValue(cell: string): string {
  const text = cell.trim();
  const formula = /^=(?:HYPERLINK\( ?)?["“]([^"”]*)["”]/i.exec(text)?.[1];
  return (formula ?? text.replace(/^[“‘<](.*)[”’>]$|^'(.*?)'?$/s, '$1$2')).trim();
}

/** Without a header, a separator after a link may as well be a part of that link. */
function isTableRow(cells: string[], separator: string): boolean {
  const values = cells.map(cellValue);
  const at = values.findIndex(looksLikeLink);
  const link = values[at] ?? '';
  if (at < 0 || values.length < 2 || link.includes('\t')) return false;
  // Several links in one cell need quotes, which prose lacks, or a cell before them.
  if (/\s\S*:\/\//.test(link) && (at === 0 || /^\s/.test(cells[at] ?? ''))) return false;
  const others = values.filter((value) => !looksLikeLink(value));
  if (others.length === 0 || others.some((value) => value.includes('://'))) return false;
  if (separator === '\t' || others.some(isChecksum)) return true;
  if (/\s/.test(link) && !endsInFileName(link)) return false;
  if (at > 0) return !/\s/.test(link) || !/^\s/.test(cells[at] ?? '');
  if (others.every((value) => value === '')) return endsInFileName(link) || values.length > 2;
  return endsInFileName(link) && !link.includes('?') && !others.some((value) => /[/=]/.test(value));
}

/** The separator of a CSV or TSV text, or undefined for a text that is no table. */
export function separatorOf(text: string): string | undefined {
  const lines = text.slice(0, SAMPLE_LENGTH).split('\n', 200);
  const declared = /^\s*"?sep=([\t;,|])/i.exec(lines[0] ?? '')?.[1];
  if (declared) return declared;
  const sample = lines.filter((line) => !/^(?:#|\/\/)\s/.test(line)).join('\n');
  const isAria2 = lines.some((line) => OPTION_LINE.test(line));
  const tables = SEPARATORS.filter((separator) => sample.includes(separator)).map((separator) => {
    const rows = rowsOf(sample, separator).map(({ cells }) => cells);
    const firstLink = rows.findIndex((cells) => cells.some((cell) => cell.includes('://') || looksLikeLink(cell)));
    const above = firstLink < 0 ? rows : rows.slice(0, firstLink);
    const data = rows.filter(
      (cells) =>
        !isComment(cells[0] ?? '') && cells.some((cell) => cell.includes('://') || looksLikeLink(cellValue(cell))),
    );
    const width = above.findLast((cells) => cells.length > 1 && headerOf(cells.map(cellValue)))?.length;
    const hasHeader =
      width !== undefined && data.some((cells) => cells.length > 1 && cells.map(cellValue).some(looksLikeLink));
    const hasQuotes = sample.includes(`"${separator}`) && /^"/m.test(sample);
    const fitting = data.filter((cells) => isTableRow(cells, separator)).length;
    const isEven = data.every((cells) => cells.length > 1 && cells.map(cellValue).some(looksLikeLink));
    const hasEvenRows = isEven && fitting > 0 && (hasQuotes || fitting * 2 >= data.length);
    return { separator, hasHeader, fits: hasEvenRows && !isAria2 };
  });
  const table = tables.find(({ hasHeader }) => hasHeader) ?? tables.find(({ fits }) => fits);
  // A single column has no separator, but its cells may still be quoted or be formulas.
  const isQuotedColumn =
    /^"?=HYPERLINK\(/im.test(sample) || /^"(?:https?|ftps?|sftp):[^"\n]*[ ,][^"\n]*"$/im.test(sample);
  return table?.separator ?? (isQuotedColumn ? '\t' : undefined);
}
