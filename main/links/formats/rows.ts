import Papa from 'papaparse';
import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { checkParts, lineFinder } from '../lines.ts';

export interface Row {
  line: number;
  cells: string[];
}

/** After a stray quote, the text that it swallowed is parsed again. */
const MAX_REPARSED_LENGTH = 50_000_000;

/** The rows that are not empty. A quote that does not close its cell is text, so that it costs one row at most. */
export function rowsOf(whole: string, delimiter: string): Row[] {
  let count = 0;
  for (const _ of whole.matchAll(new RegExp(`[${delimiter}\\n]|"[^"]*"`, 'g'))) checkParts(++count / 2);
  const text = `${whole.replace(new RegExp(`(^|[${delimiter}])[ \\u00a0]{1,9}"(?!")`, 'gm'), '$1"')}\n`;
  const lineAt = lineFinder(text);
  const rows: Row[] = [];
  let [start, reparsed] = [0, 0];
  while (start < text.length) {
    const offset = start;
    Papa.parse<string[]>(text.slice(offset), {
      delimiter,
      newline: '\n',
      fastMode: false,
      step({ data, errors, meta }, parser) {
        const isBroken = errors.length > 0;
        const end = isBroken ? text.indexOf('\n', start) + 1 : offset + meta.cursor;
        const cells = isBroken
          ? text
              .slice(start, end - 1)
              .split(delimiter)
              .map(unquoted)
          : data;
        if (cells.some((cell) => cell.trim())) rows.push({ line: lineAt(start), cells });
        reparsed += offset + meta.cursor - end;
        start = end;
        if (isBroken) parser.abort();
      },
    });
    if (reparsed > MAX_REPARSED_LENGTH)
      throw new SluiceError(
        'invalid-input',
        msg`The CSV has many quotes that are never closed, as before line ${lineAt(start)}.`,
      );
  }
  return rows;
}

const unquoted = (cell: string): string => cell.replace(/^"(.*)"$/, '$1');
