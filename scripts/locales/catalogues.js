// The catalogues in locales/, and what makes one complete.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

const pathOf = (language) => `locales/${language}.json`;

export const shippedLanguages = () =>
  readdirSync('locales').flatMap((name) => /^([\w-]+)\.json$/.exec(name)?.[1] ?? []);

export const readCatalogue = (language) =>
  existsSync(pathOf(language)) ? JSON.parse(readFileSync(pathOf(language), 'utf8')) : {};

/** Sorted, and without what the source no longer uses. */
export function writeCatalogue(language, catalogue, keys) {
  const names = keys.flatMap((key) => entryNames(key, language)).filter((name) => catalogue[name]);
  const sorted = Object.fromEntries(names.sort().map((name) => [name, catalogue[name]]));
  writeFileSync(pathOf(language), `${JSON.stringify(sorted, null, 2)}\n`);
}

const formsByLanguage = new Map();

/** Each CLDR plural form of the language, with the whole numbers below 1,000 that take it. */
export function pluralForms(language) {
  if (!formsByLanguage.has(language)) {
    const rules = new Intl.PluralRules(language);
    const numbers = Array.from({ length: 1000 }, (_, number) => number);
    const forms = ['zero', 'one', 'two', 'few', 'many', 'other']
      .filter((name) => rules.resolvedOptions().pluralCategories.includes(name))
      .map((name) => ({ name, numbers: numbers.filter((number) => rules.select(number) === name) }));
    formsByLanguage.set(language, forms);
  }
  return formsByLanguage.get(language);
}

export const entryNames = ({ key, countAt }, language) =>
  countAt === undefined ? [key] : pluralForms(language).map(({ name }) => `${key}_${name}`);

const placeholders = (text) => new Set(text.match(/\{\{.*?\}\}/g));

/** What is wrong with the catalogue's entries for one key. */
export function faultsOf(key, catalogue, language) {
  const wanted = placeholders(key.key);
  return entryNames(key, language).flatMap((name, index) => {
    if (!catalogue[name]?.trim()) return [`Missing: ${name}`];
    const found = placeholders(catalogue[name]);
    // A form for one number alone may spell it out, as Arabic does for two.
    const spelt = pluralForms(language)[index].numbers.length === 1 && `{{${key.countAt}}}`;
    return [
      ...[...wanted].filter((each) => !found.has(each) && each !== spelt).map((each) => `Lacks ${each}: ${name}`),
      ...[...found].filter((each) => !wanted.has(each)).map((each) => `Has an extra ${each}: ${name}`),
    ];
  });
}
