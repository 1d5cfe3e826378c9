// Errors whose English is fixed by the API, and which the window shows in its own language.
import { expect, test } from 'vitest';
import { toOutcome } from '../../common/errors.ts';
import { setLanguage } from '../../common/language/current.ts';
import { translate } from '../../common/language/translate.ts';
import { msg, ungroupedCount } from '../../common/message.ts';
import { runCommand } from '../../common/run-command.ts';
import { readCatalogue } from '../../scripts/locales/catalogues.js';

const german = readCatalogue('de');
await setLanguage('de', async () => german);

test.each([
  [
    'add',
    { links: ['http://a/'], name: 'x'.repeat(1025) },
    'name: Too big: expected string to have <=1024 characters',
    `${german['File name']}: ${german['Use at most {{0}} characters._other'].replace('{{0}}', '1.024')}`,
  ],
  [
    'add',
    { links: ['x'.repeat(20_000)] },
    'links.0: Too big: expected string to have <=16384 characters',
    `${german.Links}: ${german['Use at most {{0}} characters._other'].replace('{{0}}', '16.384')}`,
  ],
  [
    'extract',
    { id: 'a', password: 'a\tb' },
    'password: must not contain control characters',
    `${german.Password}: ${german['Remove the control characters, such as tabs and line breaks.']}`,
  ],
  [
    'updateSettings',
    { downloadDir: '' },
    'downloadDir: Too small: expected string to have >=1 characters',
    `${german['Download folder']}: ${german['This must not be empty.']}`,
  ],
  [
    'updateSettings',
    { apiPort: 70_000 },
    'apiPort: Too big: expected number to be <=65535',
    german['The number is too large.'],
  ],
  ['pauseAll', 1, 'input: Invalid input: expected object, received number', german['This value is not valid.']],
])('refused input %# to %s', async (name, input, english, translated) => {
  const { error } = JSON.parse(JSON.stringify(await toOutcome(() => runCommand({ [name]: () => {} }, name, input))));
  expect([error.message, translate(error)]).toEqual([english, translated]);
});

test('a limit that English writes without a separator has one in German', () => {
  const limit = msg`A link may have at most ${ungroupedCount(16_384, 'character')}.`;
  expect(limit.message).toBe('A link may have at most 16384 characters.');
  expect(translate(limit)).toContain(' 16.384 ');
});
