// For translators: see docs/languages.md.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { LANGUAGE_CODES } from '../../common/language/languages.ts';
import { entryNames, faultsOf, pluralForms, readCatalogue, shippedLanguages, writeCatalogue } from './catalogues.js';
import { extractKeys, idOf } from './extract.js';

const USAGE = `npm run locales                          Removes unused text, and counts what is missing
npm run locales -- missing LANGUAGE      Prints the missing text as numbered lines
npm run locales -- merge LANGUAGE FILE   Takes in lines of NUMBER<TAB>TRANSLATION
The languages are ${LANGUAGE_CODES.slice(1).join(', ')}.`;
const HINT_LENGTH = 32;

const keys = extractKeys();
const missingIn = (language, catalogue) => keys.filter((key) => faultsOf(key, catalogue, language).length > 0);
/** Forms for fractions and millions are not asked for. They are copies of the last. */
const askedForms = (language) => pluralForms(language).filter(({ numbers }) => numbers.length > 0);

/** Kept in a file and only added to, so that a line's number holds in every language and while the source changes. */
function numberedIds() {
  const path = 'locales/.line.numbers';
  const ids = [...new Set([...(existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : []), ...keys.map(idOf)])];
  writeFileSync(path, JSON.stringify(ids));
  return ids;
}

function printMissing(language) {
  const ids = numberedIds();
  const forms = askedForms(language).map(({ name, numbers }) => `${name} (${numbers.slice(0, 4).join(', ')})`);
  console.log(`# Answer with NUMBER<TAB>TRANSLATION. Keep each {{0}}, in any order. After the second tab come hints.
# PLURAL: give the whole text once for each form, in this order: ${forms.join(' | ')}
# In a menu's title, & marks the access key.`);
  let file;
  for (const key of missingIn(language, readCatalogue(language))) {
    if (key.file !== file) console.log(`# ${key.file}`);
    file = key.file;
    const hints = key.hints.map((hint, at) => `${at}=${at === key.countAt ? 'PLURAL' : hint.slice(0, HINT_LENGTH)}`);
    if (key.meaning) hints.push(`meaning: ${key.meaning}`);
    const text = key.meaning ? key.key.slice(0, key.key.lastIndexOf('_')) : key.key;
    console.log([ids.indexOf(idOf(key)) + 1, text.replaceAll('\n', '\\n'), hints.join('; ')].join('\t').trimEnd());
  }
}

/** Gives the line's entries, or throws what is wrong with it. */
function readLine(line, language, ids) {
  const [, number, text] = /^(\d+)\t([^\t]+)$/.exec(line) ?? [];
  if (!number) throw new Error('It is not NUMBER<TAB>TRANSLATION.');
  const key = keys.find((each) => idOf(each) === ids[number - 1]);
  if (!key) throw new Error('The source has no text with this number.');
  const texts = (key.countAt === undefined ? [text] : text.split('|')).map((each) =>
    each.trim().replaceAll('\\n', '\n'),
  );
  const needed = key.countAt === undefined ? 1 : askedForms(language).length;
  if (texts.length !== needed) throw new Error(`It has ${texts.length} plural forms, and needs ${needed}.`);
  const textFor = (form) => texts.at(key.countAt === undefined ? 0 : askedForms(language).indexOf(form));
  const entries = Object.fromEntries(
    entryNames(key, language).map((name, at) => [name, textFor(pluralForms(language)[at])]),
  );
  const [fault] = faultsOf(key, entries, language);
  if (fault) throw new Error(fault);
  return entries;
}

function merge(language, path) {
  const ids = numberedIds();
  const catalogue = readCatalogue(language);
  for (const line of readFileSync(path, 'utf8')
    .split('\n')
    .map((each) => each.trim())) {
    if (line === '' || line.startsWith('#')) continue;
    try {
      Object.assign(catalogue, readLine(line, language, ids));
    } catch (error) {
      console.error(`Left out "${line.slice(0, 40)}". ${error.message}`);
      process.exitCode = 1;
    }
  }
  save(language, catalogue);
}

function save(language, catalogue) {
  writeCatalogue(language, catalogue, keys);
  console.log(`${language}: ${missingIn(language, catalogue).length} missing`);
}

const [command, language, path] = process.argv.slice(2);
const isKnown = language !== 'en' && LANGUAGE_CODES.includes(language);
if (command === undefined) {
  console.log(`${keys.length} texts`);
  for (const each of shippedLanguages()) save(each, readCatalogue(each));
} else if (command === 'missing' && isKnown) printMissing(language);
else if (command === 'merge' && isKnown && path) merge(language, path);
else {
  console.error(USAGE);
  process.exitCode = 2;
}
