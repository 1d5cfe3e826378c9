// Finds the text to translate by parsing the source.
import { readdirSync, readFileSync } from 'node:fs';
import { parseSync, Visitor } from 'vite';
import { hasWords, keyWithMeaning, pluralKey } from '../../common/language/keys.ts';

const FOLDERS = ['renderer', 'extension', 'common', 'main'];
/** Only the command line and API clients see these. The web interface and the extension can meet the API's guards. */
const ENGLISH_ONLY = /^main\/(cli\/|api\/(?!guards\/|errors))/;
const TAGS = ['msg', 't', 'rich'];

const isCallOf = (name, node) => node.type === 'CallExpression' && node.callee.name === name;
const isCount = (node) => isCallOf('count', node) || isCallOf('ungroupedCount', node);

/**
 * Gives `{ key, meaning, countAt, hints, file }` for each text. `countAt` is the placeholder that chooses the plural form, and
 * `hints` has the source of each placeholder.
 */
export function keysIn(file, source) {
  const keys = [];
  const leadingCounts = new Set();
  const sourceOf = ({ start, end }) => source.slice(start, end).replace(/\s+/g, ' ');
  const literal = (node) => {
    if (node === undefined || typeof node.value === 'string') return node?.value;
    throw new Error(`${file}: ${sourceOf(node)} must be a string literal, or it cannot be translated.`);
  };
  const nounOf = ({ arguments: [, noun, plural] }) => ({ noun: literal(noun) ?? '', plural: literal(plural) });

  new Visitor({
    TaggedTemplateExpression({ tag, quasi: { quasis, expressions } }) {
      if (!TAGS.includes(tag.name) && !isCallOf('tAs', tag)) return;
      let key = quasis.map(({ value, tail }, index) => value.cooked + (tail ? '' : `{{${index}}}`)).join('');
      const meaning = isCallOf('tAs', tag) ? literal(tag.arguments[0]) : undefined;
      if (meaning) key = keyWithMeaning(key, meaning);
      const hints = expressions.map(sourceOf);
      const countAt = expressions.findIndex(isCount);
      if (countAt === -1) return void keys.push({ key, meaning, hints, file });
      leadingCounts.add(expressions[countAt].start);
      keys.push({ key: pluralKey(key, countAt, nounOf(expressions[countAt])), meaning, countAt, hints, file });
    },
    CallExpression(node) {
      if (!isCount(node) || leadingCounts.has(node.start)) return;
      keys.push({ key: pluralKey('{{0}}', 0, nounOf(node)), countAt: 0, hints: [''], file });
    },
  }).visit(parseSync(file, source).program);
  return keys.filter(({ key }) => hasWords(key));
}

/** In the order of the source, so that related texts stay together. */
export function extractKeys() {
  const keys = new Map();
  for (const folder of FOLDERS) {
    for (const name of readdirSync(folder, { recursive: true }).sort()) {
      const file = `${folder}/${name.replaceAll('\\', '/')}`;
      if (!/\.tsx?$/.test(file) || ENGLISH_ONLY.test(file)) continue;
      const source = readFileSync(file, 'utf8');
      if (!/\b(msg|t|rich)`|\btAs\(|message\.ts|language\/t\.ts/.test(source)) continue;
      for (const key of keysIn(file, source)) if (!keys.has(idOf(key))) keys.set(idOf(key), key);
    }
  }
  return [...keys.values()];
}

/** The same text may be used both with and without a count. */
export const idOf = ({ key, countAt }) => (countAt === undefined ? key : `${key}_other`);
