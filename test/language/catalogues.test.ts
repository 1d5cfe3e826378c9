// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings here are source code.

import { expect, test } from 'vitest';
import { LANGUAGE_CODES } from '../../common/language/languages.ts';
import { entryNames, faultsOf, readCatalogue, shippedLanguages } from '../../scripts/locales/catalogues.js';
import { extractKeys, keysIn } from '../../scripts/locales/extract.js';

const keys = extractKeys();

test('every listed language but English has a catalogue, and no other has', () => {
  expect(['en', ...shippedLanguages()].sort()).toEqual(LANGUAGE_CODES.toSorted());
});

for (const language of shippedLanguages()) {
  test(`${language} has every text, placeholder and plural form, and nothing else (see npm run locales)`, () => {
    const catalogue = readCatalogue(language);
    expect(keys.flatMap((key) => faultsOf(key, catalogue, language))).toEqual([]);
    const used = new Set(keys.flatMap((key) => entryNames(key, language)));
    expect(Object.keys(catalogue).filter((name) => !used.has(name))).toEqual([]);
  });
}

test('text is found in every part but the command line', () => {
  const folders = keys.map(({ file }) => /^(main\/)?[^/]+/.exec(file)[0]);
  expect(folders).toEqual(expect.arrayContaining(['renderer', 'extension', 'common', 'main/desktop', 'main/net']));
  expect(folders).not.toContain('main/cli');
});

test.each([
  ['t`Pause ${name}`', ['Pause {{0}}']],
  ['<p>{rich`See ${<a>{t`the docs`}</a>}.`}</p>', ['See {{0}}.', 'the docs']],
  ["tAs('verb')`Download`", ['Download_verb']],
  ["msg`${count(a, 'cookie')} for ${count(b, 'site')}`", ['{{0}} cookies for {{1}}', '{{0}} sites']],
  ["t`${count(n, 'line was', 'lines were')} skipped`", ['{{0}} lines were skipped']],
  ['msg`${first}: ${second}`; other`Text`', []],
])('the keys of %s', (source, expected) => {
  expect(keysIn('a.tsx', source).map(({ key }) => key)).toEqual(expected);
});

test('a noun that is not a literal is refused', () => {
  expect(() => keysIn('a.ts', 't`${count(n, noun)} left`')).toThrow('a.ts: noun must be a string literal');
});

test('the check names a missing text, placeholder or plural form, and an extra placeholder', () => {
  const key = { key: 'Pause {{0}}' };
  expect(faultsOf(key, {}, 'de')).toEqual(['Missing: Pause {{0}}']);
  expect(faultsOf(key, { 'Pause {{0}}': '{{1}} anhalten' }, 'de')).toEqual([
    'Lacks {{0}}: Pause {{0}}',
    'Has an extra {{1}}: Pause {{0}}',
  ]);

  const plural = { key: '{{0}} files', countAt: 0 };
  const forms = (texts) =>
    Object.fromEntries(Object.entries(texts).map(([form, text]) => [`{{0}} files_${form}`, text]));
  // In Russian 21 takes the form of 1, so the number must be there.
  expect(faultsOf(plural, forms({ one: 'один файл', few: '{{0}} файла', other: '{{0}} файла' }), 'ru')).toEqual([
    'Lacks {{0}}: {{0}} files_one',
    'Missing: {{0}} files_many',
  ]);
  const arabic = {
    zero: 'لا ملفات',
    one: 'ملف',
    two: 'ملفان',
    few: '{{0}} ملفات',
    many: '{{0}} ملفًا',
    other: '{{0}} ملف',
  };
  expect(faultsOf(plural, forms(arabic), 'ar')).toEqual([]);
});
