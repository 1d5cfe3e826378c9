import { SluiceError } from '../../common/errors.ts';
import { MAX_LINKS } from '../../common/limits.ts';
import { msg } from '../../common/message.ts';

/** Lines, cells, tags or values: room for the longest list with every option, and a bound on the work. */
const MAX_PARTS = 20 * MAX_LINKS;

export function checkParts(count: number): void {
  if (count <= MAX_PARTS) return;
  throw new SluiceError('limit-exceeded', msg`The list has more than the limit of 2,000,000 lines or values.`);
}

export interface Line {
  line: number;
  text: string;
}

/** The lines that are not blank. */
export function* linesOf(whole: string): Generator<Line> {
  for (let start = 0, line = 1; start < whole.length; line++) {
    checkParts(line);
    const found = whole.indexOf('\n', start);
    const end = found < 0 ? whole.length : found;
    const text = whole.slice(start, end);
    if (text.trim()) yield { line, text };
    start = end + 1;
  }
}

/** Gives the line of each offset, for offsets that never go back. */
export function lineFinder(text: string): (offset: number) => number {
  let line = 1;
  let next = text.indexOf('\n');
  return (offset) => {
    for (; next >= 0 && next < offset; line++) next = text.indexOf('\n', next + 1);
    return line;
  };
}

export const isComment = (trimmed: string): boolean => /^(?:#|\/\/\s|;\s)/.test(trimmed);
