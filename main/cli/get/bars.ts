import { plainText } from '../../../common/format.ts';
import type { ProgressEvent, ReportedEvent, Reporter } from './events.ts';
import { figuresOf, lineFor } from './lines.ts';

const NAME_COLUMNS = 28;
const FIGURE_COLUMNS = { full: 56, brief: 34 };
const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/u;
/** With wrapping off every bar takes one row, whatever the terminal thinks of its width. */
const NO_WRAP = '\x1b[?7l';
const WRAP = '\x1b[?7h';

function fit(text: string, columns: number): string {
  let fitted = '';
  let used = 0;
  for (const character of text) {
    const width = WIDE.test(character) ? 2 : 1;
    if (used + width >= columns) return `${fitted}…${' '.repeat(columns - used - 1)}`;
    fitted += character;
    used += width;
  }
  return fitted + ' '.repeat(columns - used);
}

function barFor(event: ProgressEvent, columns: number): string {
  const isBrief = columns < 110 && event.size !== null;
  const nameColumns = Math.min(NAME_COLUMNS, Math.max(8, Math.floor(columns * 0.3)));
  const width = Math.min(40, columns - nameColumns - FIGURE_COLUMNS[isBrief ? 'brief' : 'full'] - 2);
  const filled = event.size ? Math.floor((event.received / event.size) * width) : 0;
  const bar = width >= 4 ? `${'█'.repeat(filled)}${'░'.repeat(width - filled)} ` : '';
  return `${fit(plainText(event.name), nameColumns)} ${bar}${figuresOf(event, isBrief)}`;
}

/** Redraws one bar a download beneath the lines that stay. */
export function barReporter(printLine: (event: ReportedEvent) => void): Reporter {
  const terminal = process.stderr;
  let rows = 0;
  const erase = (): string => {
    const codes = rows > 0 ? `\x1b[${rows}A\r\x1b[J` : '';
    rows = 0;
    return codes;
  };
  return {
    everyMs: 200,
    report(event) {
      if (event.event === 'started') return;
      terminal.write(erase());
      if (event.event !== 'extracting') return printLine(event);
      terminal.write(`${NO_WRAP}${plainText(lineFor(event) ?? '')}\n${WRAP}`);
      rows = 1;
    },
    progress(running, { ended, total }) {
      const shown = running.slice(0, Math.max(1, (terminal.rows || 24) - 3));
      const lines = shown.map((event) => barFor(event, terminal.columns || 80));
      if (total > 1) lines.push(`${ended} of ${total} files ended`);
      terminal.write(`${erase()}${NO_WRAP}${lines.map((line) => `${line}\n`).join('')}${WRAP}`);
      rows = lines.length;
    },
  };
}
