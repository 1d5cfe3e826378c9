import { checkParts, lineFinder } from '../lines.ts';

export interface Row {
  line: number;
  cells: string[];
}

/** The longest cell that Excel saves. */
const MAX_CELL = 32_767;

/**
 * The rows that are not empty. A quote that does not close its cell is text, so that one
 * stray quote costs one row where a strict CSV parser would lose all that follow.
 */
export function* rowsOf(text: string, separator: string): Generator<Row> {
  const cell = new RegExp(
    `(?:[ \\u00a0]{0,9}"((?:[^"]|""){0,${MAX_CELL}})"[ \\u00a0]{0,9}|([^${separator}\\n]*))([${separator}\\n]|$)`,
    'y',
  );
  const lineAt = lineFinder(text);
  let row: Row = { line: 1, cells: [] };
  let count = 0;
  for (let match = cell.exec(text); match; match = cell.exec(text)) {
    checkParts(++count);
    const [, quoted, plain = '', end] = match;
    row.cells.push(quoted === undefined ? plain : quoted.replaceAll('""', '"'));
    if (end === separator) continue;
    if (row.cells.some((value) => value.trim())) yield row;
    if (!end) return;
    row = { line: lineAt(cell.lastIndex), cells: [] };
  }
}
