import { expect } from 'vitest';
import { KiB, MiB } from '../../common/limits.ts';
import { contentOf } from '../support/content.ts';
import { fileLink, folderLink } from '../support/google/stand-in.ts';
import { assertExit, assertSaved } from '../support/outcomes.ts';
import { receivedBy } from '../support/rig.ts';
import { test } from '../support/rig-test.ts';
import { FILE } from '../support/samples.ts';
import { waitFor } from '../support/wait-for.ts';
import { errorsOf, treeOf, withGoogle } from './google-rig.ts';

const file = (id, name, more = {}) => ({ id, name, content: contentOf(id), ...more });

test('a large file comes through its warning, in segments, and resumes after a kill', async ({ rig }) => {
  const { google, get } = await withGoogle(rig, [{ id: 'big', name: 'file.bin', content: FILE, trait: 'unscannable' }]);
  google.rate = 300 * KiB;
  const run = rig.start([fileLink('big'), '--connections', '3'], { env: google.env });
  await waitFor('most of it', () => receivedBy(run) > FILE.size * 0.7);
  await run.stop('SIGKILL');
  expect(google.server.peakOpen).toBeGreaterThan(1);
  google.server.bytesSent = 0;
  await assertSaved(rig, await get(fileLink('big')), FILE);
  expect(google.server.bytesSent).toBeLessThan(FILE.size);
});

test('files and documents are fetched from any kind of link', async ({ rig }) => {
  const { get } = await withGoogle(rig, [
    file('a', 'ünï.txt'),
    file('b', 'page.html', { content: contentOf('<html><title>Google Drive - Quota exceeded</title>') }),
    file('c', 'keyed', { resourceKey: '0-k' }),
    file('d', 'old', { trait: 'old-warning' }),
    { id: 'doc', name: 'Doc', type: 'document' },
    { id: 'sheet', name: 'Sheet', type: 'spreadsheet' },
    { id: 'deck', name: 'Deck', type: 'presentation' },
  ]);
  const result = await get(
    'drive.google.com/open?id=a',
    fileLink('b'),
    `${fileLink('c')}&resourcekey=0-k`,
    fileLink('d'),
    'https://drive.google.com/uc?id=doc',
    'https://docs.google.com/spreadsheets/d/sheet/edit#gid=0',
    'https://docs.google.com/spreadsheets/d/sheet/export?format=csv&gid=7',
    'https://drive.google.com/open?id=deck',
  );
  assertExit(result, 0);
  assertExit(await get('https://docs.google.com/document/d/doc/edit', '--export', 'pdf'), 0);
  expect(treeOf(rig.dir)).toEqual({
    'ünï.txt': 'a',
    'page.html': expect.stringContaining('<html>'),
    keyed: 'c',
    old: 'd',
    'Doc.docx': 'doc as docx',
    'Doc.pdf': 'doc as pdf',
    'Sheet.xlsx': 'sheet as xlsx',
    'Sheet.csv': 'sheet as csv gid=7',
    'Deck.pptx': 'deck as pptx',
  });
});

test.for([
  [{ trait: 'quota' }, 'quota-exceeded', /quota/],
  [{ trait: 'quota-after-warning' }, 'quota-exceeded', /24 hours/],
  [{ trait: 'disabled' }, 'download-disabled', /owner/],
  [{ owner: 'first@example.com' }, 'private-file', /sluice login google/],
  [{ id: 'another' }, 'not-found', /deleted/],
  [{ trait: 'endless-warning' }, 'web-page', /keeps asking/],
  [{ trait: 'foreign-form' }, 'bad-redirect', /outside Google/],
])('a file with %j fails as %s, and no page is saved', async ([more, code, message], { rig }) => {
  const { get } = await withGoogle(rig, [file('a', 'a.zip', more)]);
  const result = await get(fileLink('a'));
  expect([result.code, errorsOf(result), rig.files()]).toEqual([
    1,
    [expect.objectContaining({ code, message: expect.stringMatching(message) })],
    [],
  ]);
});

test('a public folder keeps its tree, and a second run adds only what is new', async ({ rig }) => {
  const { google, get } = await withGoogle(rig, [
    { id: 'top', name: 'R&D', type: 'folder', resourceKey: '0-k' },
    file('a', 'same.txt', { parent: 'top' }),
    file('b', 'same.txt', { parent: 'top', trait: 'unscannable' }),
    { id: 'sub', name: 'a/b', type: 'folder', parent: 'top' },
    { id: 'doc', name: 'Notes', type: 'document', parent: 'sub' },
  ]);
  const link = `${folderLink('top')}?resourcekey=0-k`;
  assertExit(await get(link), 0);
  google.items.push(file('c', 'new.txt', { parent: 'sub', resourceKey: '0-c' }));
  assertExit(await get(link), 0);
  expect(treeOf(rig.path('R&D'))).toEqual({
    'same.txt': 'a',
    'same (1).txt': 'b',
    'a_b/Notes.docx': 'doc as docx',
    'a_b/new.txt': 'c',
  });
  expect(errorsOf(await get(folderLink('top')))).toMatchObject([{ code: 'private-file' }]);
});

test('a stand-in that is not a loopback web address is refused before any request', async ({ rig }) => {
  const result = await rig.get([fileLink('a')], { env: { SLUICE_GOOGLE_ORIGIN: 'ftp://127.0.0.1:1' } });
  expect(errorsOf(result)[0].message).toMatch(/must be a loopback address/);
});

test('a short link to a preview page gives the file behind it, and resumes', async ({ rig }) => {
  const { google, get } = await withGoogle(rig, [{ id: 'big', name: 'file.bin', content: FILE }]);
  const shortener = await rig.serve(() => ({ status: 301, headers: { location: fileLink('big') } }));
  google.rate = MiB;
  const run = rig.start([shortener.url('/x7'), '--connections', '1'], { env: google.env });
  await waitFor('some of it', () => receivedBy(run) > MiB);
  assertExit(await run.stop('SIGINT'), 130);
  google.server.bytesSent = 0;
  await assertSaved(rig, await get(shortener.url('/x7'), '--connections', '1'), FILE);
  expect(google.server.bytesSent).toBeLessThan(FILE.size);
});
