import { Tokenizer } from 'htmlparser2';
import { checkParts, lineFinder } from '../lines.ts';

/** A spreadsheet's cell takes several tags and attributes. */
const PARTS_PER_ELEMENT = 3;

export interface Tag {
  /** In lower case and without a namespace prefix. */
  name: string;
  prefix: string;
  /** Written as `<name/>`. */
  isEmpty?: boolean;
  attributes: Map<string, string>;
  line: number;
  /** What stands between this tag and the next. */
  text: string;
}

/**
 * Visits the tags of HTML or XML in order; the name of a closing one starts with a slash. No tree is built
 * and no declared entity is expanded, so neither depth nor a DTD can cost time.
 */
export function visitTags(source: string, xmlMode: boolean, visit: (tag: Tag) => void): void {
  const lineAt = lineFinder(source);
  let tag: Tag = { name: '', prefix: '', attributes: new Map(), line: 1, text: '' };
  let [attribute, value, count] = ['', '', 0];
  const begin = (slash: string, start: number, end: number): void => {
    checkParts(++count / PARTS_PER_ELEMENT);
    visit(tag);
    const whole = source.slice(start, end).toLowerCase();
    const prefix = whole.slice(0, whole.indexOf(':') + 1);
    tag = { name: slash + whole.slice(prefix.length), prefix, attributes: new Map(), line: lineAt(start), text: '' };
  };
  const ignore = (): void => {};
  const tokenizer = new Tokenizer(
    { xmlMode, decodeEntities: true },
    {
      onopentagname: (start, end) => begin('', start, end),
      onclosetag: (start, end) => begin('/', start, end),
      onattribname(start, end) {
        checkParts(++count / PARTS_PER_ELEMENT);
        [attribute, value] = [source.slice(start, end).toLowerCase(), ''];
      },
      onattribdata(start, end) {
        value += source.slice(start, end);
      },
      onattribentity(code) {
        value += String.fromCodePoint(code);
      },
      onattribend: () => tag.attributes.set(attribute, value.trim()),
      ontext(start, end) {
        tag.text += source.slice(start, end);
      },
      ontextentity(code) {
        tag.text += String.fromCodePoint(code);
      },
      oncdata(start, end, offset) {
        tag.text += source.slice(start, end - offset);
      },
      oncomment: ignore,
      ondeclaration: ignore,
      onend: ignore,
      onopentagend: ignore,
      onprocessinginstruction: ignore,
      onselfclosingtag() {
        tag.isEmpty = true;
      },
    },
  );
  tokenizer.write(source);
  tokenizer.end();
  visit(tag);
}
