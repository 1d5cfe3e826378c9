import { checkParts, lineFinder } from '../lines.ts';

export interface Command {
  line: number;
  words: string[];
  /** A quote was left open, so the text was cut short. */
  isCut?: boolean;
}

const C_ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };
/** Longer than any link or header that is accepted. */
const QUOTED = '{0,100000}';
const BASH_PART = new RegExp(
  String.raw`\\[ \t]*\n|\$'((?:[^'\\]|\\[^])${QUOTED})'|'([^']*)'|"((?:[^"\\]|\\[^])${QUOTED})"|\\([^])|([\n;|]|&&|&(?=\s|$))|([^\S\n]+)|(['"])|[^\s'"\\$;|&]+|[^]`,
  'g',
);

const unescapeC = (text: string): string =>
  text.replace(/\\(?:x([\da-f]{1,2})|u([\da-f]{4})|([0-7]{1,3})|(.))/gis, (_, byte, unit, octal, sign) =>
    sign ? (C_ESCAPES[sign] ?? sign) : String.fromCharCode(Number.parseInt(octal ?? byte ?? unit, octal ? 8 : 16)),
  );

/** Takes off cmd's carets, which leaves quoting that reads like bash's. Line ends stay, to keep the count. */
const fromCmd = (text: string): string => text.replace(/\^(.)/gs, (_, sign) => (sign === '\n' ? '\\\n' : sign));

/** Splits text as a shell would. Nothing is expanded or run: `$(…)` and `$HOME` stay as they are. */
export function* commandsIn(whole: string): Generator<Command> {
  const uncommented = whole.replace(/^[ \t]*#.*/gm, '');
  const text = /(?:curl|wget|aria2c)(?:\.exe)? \^"| \^\n|\^%\^/i.test(uncommented) ? fromCmd(uncommented) : uncommented;
  const lineAt = lineFinder(text);
  let command: Command = { line: 1, words: [] };
  let word: string | undefined;
  let count = 0;
  const [source, parts] = [`${text}\n\n`, new RegExp(BASH_PART)];
  for (let match = parts.exec(source); match; match = parts.exec(source)) {
    checkParts(++count / 2);
    const [part, ansi, single, double, escaped, end, space, openQuote] = match;
    if (openQuote) return yield { ...command, isCut: true };
    if (part.startsWith('\\') && part.endsWith('\n')) continue;
    if (word === undefined && part.startsWith('#')) parts.lastIndex = source.indexOf('\n', match.index);
    else if (end || space) {
      if (word !== undefined) command.words.push(word);
      word = undefined;
      if (!end) continue;
      if (command.words.length > 0) yield command;
      command = { line: lineAt(match.index + 1), words: [] };
    } else {
      const quoted = ansi === undefined ? (single ?? double?.replace(/\\(["\\$`])/g, '$1')) : unescapeC(ansi);
      word = (word ?? '') + (quoted ?? escaped ?? part);
    }
  }
}
