import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { expect, test } from 'vitest';
import { SluiceError, toProblem } from '../../common/errors.ts';
import { plainText } from '../../common/format.ts';
import { current, setLanguage } from '../../common/language/current.ts';
import { matchLanguage } from '../../common/language/languages.ts';
import { count, duration, msg } from '../../common/message.ts';
import * as local from '../../renderer/language/t.ts';

const { rich, t, tAs, translate } = local;
const speak = (language, catalogue = {}) => setLanguage(language, async () => catalogue);

test('English loads nothing, and stands in for a catalogue that cannot be loaded', async () => {
  let loads = 0;
  const load = () => Promise.reject(new Error(`${++loads}`));
  await setLanguage('en', load);
  expect(loads).toBe(0);
  await setLanguage('de', load);
  expect([loads, current.language, t`${count(1200, 'file')} left`]).toEqual([1, 'en', '1,200 files left']);
});

test.each(['{{1}}', '$t(Open)', '<b>&"$&'])('the value %s stays text', async (name) => {
  await speak('de', { 'Note: {{0}} is in {{1}}.': 'Hinweis: In {{1}} liegt {{0}}.', Open: 'Öffnen' });
  expect(t`Note: ${name} is in ${'/a'}.`).toBe(`Hinweis: In /a liegt ${name}.`);
});

test('a stored problem is translated with what it holds, and unknown text stays English', async () => {
  await speak('de', { 'It failed.': 'Fehlgeschlagen.', 'Wait {{0}}.': '{{0}} warten.' });
  const error = new SluiceError('network', msg`${msg`It failed.`} ${msg`Wait ${duration(65)}.`}`);
  expect(translate(JSON.parse(JSON.stringify(toProblem(error))))).toMatch(
    /^Fehlgeschlagen\. 1 Min\. 5 Sek\. warten\.$/,
  );
  expect(translate({ at: 0, text: 'It failed.', key: 'It failed.' })).toBe('Fehlgeschlagen.');
  expect(translate({ message: 'Old text.', key: undefined })).toBe('Old text.');
  expect(t`${count(2, 'file')} are new.`).toBe('2 files are new.');
});

test('the first count inflects the whole sentence, and another its own phrase', async () => {
  await speak('ru', {
    '{{0}} files left on {{1}}_one': 'Остался {{0}} файл: {{1}}',
    '{{0}} files left on {{1}}_few': 'Осталось {{0}} файла: {{1}}',
    '{{0}} files left on {{1}}_many': 'Осталось {{0}} файлов: {{1}}',
    '{{0}} sites_few': '{{0}} сайта',
  });
  expect([21, 3, 1000].map((files) => t`${count(files, 'file')} left on ${count(2, 'site')}`)).toEqual([
    'Остался 21 файл: 2 сайта',
    'Осталось 3 файла: 2 сайта',
    'Осталось 1\u00a0000 файлов: 2 сайта',
  ]);
});

test('meanings are told apart, and elements move with their placeholders', async () => {
  await speak('de', { Download: 'Download', Download_verb: 'Herunterladen', 'Press {{0}}.': '{{0}} drücken.' });
  expect([t`Download`, tAs('verb')`Download`]).toEqual(['Download', 'Herunterladen']);
  expect(renderToStaticMarkup(rich`Press ${createElement('kbd', null, 'F')}.`)).toBe('<kbd>F</kbd> drücken.');
});

test('figures and dates are local', async () => {
  await speak('fr', { '{{0}} MiB': '{{0}} Mio' });
  expect(local.formatSpeed(1.5 * 1024 ** 2)).toBe('1,50 Mio/s');
  expect(local.formatPercent(0.999)).toMatch(/^99\s%$/);
  expect(local.formatDate(new Date(2026, 1, 3), { dateStyle: 'long' })).toBe('3 février 2026');
});

test('in Arabic a path keeps its own direction, even as plain text', async () => {
  await speak('ar', { 'Open {{0}}': 'افتح {{0}}' });
  expect(plainText(t`Open ${'/a/1.zip'}`)).toBe('افتح \u200f\u200e/a/1.zip\u200e\u200f');
  expect(t`Open ${'ملف'}`).toBe('افتح \u200fملف\u200f');
});

test.each([
  [['de-AT', 'en'], 'de'],
  [['en-GB', 'de'], 'en'],
  [['nl', 'fr_CA.UTF-8'], 'fr'],
  [['pt-PT'], 'pt-BR'],
  [['zh-Hans-SG'], 'zh-CN'],
  [['zh-TW'], 'en'],
  [['C', ''], 'en'],
])('the system languages %j give %s', (tags, language) => {
  expect(matchLanguage(tags)).toBe(language);
});
