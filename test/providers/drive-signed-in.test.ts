import { expect } from 'vitest';
import { KiB } from '../../common/limits.ts';
import { contentOf } from '../support/content.ts';
import { apiError } from '../support/google/replies.ts';
import { fileLink, folderLink } from '../support/google/stand-in.ts';
import { assertExit, assertResumed, assertSaved } from '../support/outcomes.ts';
import { receivedBy } from '../support/rig.ts';
import { test } from '../support/rig-test.ts';
import { FILE } from '../support/samples.ts';
import { waitFor } from '../support/wait-for.ts';
import { errorsOf, treeOf, withGoogle } from './google-rig.ts';

const owner = 'first@example.com';
const file = (id, name, more = {}) => ({ id, name, content: contentOf(id), owner, parent: 'top', ...more });
const native = (id, name, type, more = {}) => ({ id, name, type, owner, parent: 'top', ...more });
const TOP = native('top', 'Top', 'folder', { parent: 'root' });
const mediaRequests = ({ server }) => server.requests.filter(({ path }) => /alt=media|xport\?/.test(path));

async function signedIn(rig, items) {
  const setup = await withGoogle(rig, items);
  await setup.logIn();
  return setup;
}

async function halfway(rig) {
  const setup = await signedIn(rig, [file('big', 'file.bin', { content: FILE })]);
  setup.google.rate = 300 * KiB;
  const run = rig.start([fileLink('big'), '--connections', '4'], { env: setup.google.env });
  await waitFor('half of it', () => receivedBy(run) > FILE.size / 2);
  return { ...setup, run };
}

test('a token that expires during a download is refreshed once for all connections', async ({ rig }) => {
  const { google, run } = await halfway(rig);
  const before = google.oauth.refreshes;
  google.oauth.expireTokens();
  google.server.dropConnections();
  await assertSaved(rig, await run.done, FILE);
  expect(google.oauth.refreshes - before).toBe(1);
});

test('a withdrawn grant asks for a sign-in and loses nothing', async ({ rig }) => {
  const { google, run, get, logIn } = await halfway(rig);
  google.oauth.grants.clear();
  google.oauth.expireTokens();
  google.server.dropConnections();
  expect(errorsOf(await run.done)).toMatchObject([{ code: 'sign-in-needed' }]);
  await logIn();
  google.server.requests.length = 0;
  await assertSaved(rig, await get(fileLink('big')), FILE);
  assertResumed(google.server, FILE);
});

test('a folder comes whole through empty pages, a rejected token, rate limits, shortcuts and exports', async ({
  rig,
}) => {
  const { google, get } = await signedIn(rig, [
    { ...TOP, driveId: 'top', resourceKey: '0-t' },
    file('a', 'twin.txt'),
    file('b', 'twin.txt'),
    file('empty', '..', { content: contentOf('') }),
    file('html', 'looks.zip', { content: contentOf('<html><body>mine</body>') }),
    file('gone', 'gone.txt', { trashed: true }),
    file('far', 'far.txt', { parent: 'root', resourceKey: '0-f' }),
    native('sub', 'x/y', 'folder'),
    native('doc', 'Notes', 'document', { parent: 'sub' }),
    native('sheet', 'Large', 'spreadsheet', { trait: 'large-export' }),
    native('up', 'Up', 'shortcut', { parent: 'sub', target: 'top' }),
    native('near', 'near.txt', 'shortcut', { target: 'far' }),
  ]);
  Object.assign(google, { pageSize: 2, rejectedPageTokens: 1, rateLimited: 2 });
  const link = `${folderLink('top')}?resourcekey=0-t`;
  assertExit(await get(link), 0);
  const tree = {
    'twin.txt': 'a',
    'twin (1).txt': 'b',
    unnamed: '',
    'looks.zip': '<html><body>mine</body>',
    'x_y/Notes.docx': 'doc as docx',
    'Large.xlsx': 'sheet as xlsx',
    'near.txt': 'far',
  };
  expect(treeOf(rig.path('Top'))).toEqual(tree);

  google.items.find(({ id }) => id === 'far').content = contentOf('new');
  google.server.requests.length = 0;
  assertExit(await get(link), 0);
  expect(treeOf(rig.path('Top'))).toEqual({ ...tree, 'near (1).txt': 'new' });
  expect(mediaRequests(google)).toHaveLength(1);
});

test.for([
  [404, 'notFound'],
  [403, 'teamDriveMembershipRequired'],
])("a folder in someone else's shared drive is listed after %i %s", async ([status, reason], { rig }) => {
  const items = [TOP, file('a', 'a.txt'), native('sub', 'Sub', 'folder'), file('b', 'b.txt', { parent: 'sub' })];
  const { google, get } = await signedIn(
    rig,
    items.map((item) => ({ ...item, driveId: 'theirs' })),
  );
  Object.assign(google, { pageSize: 1, nonMemberReply: apiError(status, reason) });
  assertExit(await get(folderLink('top')), 0);
  expect(treeOf(rig.path('Top'))).toEqual({ 'a.txt': 'a', 'Sub/b.txt': 'b' });
  expect(google.server.requests.filter(({ path }) => path.includes('driveId='))).toHaveLength(1);
});

test('files that cannot be had each say why, and do not stop the rest', async ({ rig }) => {
  const { get } = await signedIn(rig, [
    TOP,
    file('good', 'good'),
    file('corrupt', 'corrupt', { md5: '0'.repeat(32) }),
    file('popular', 'popular', { trait: 'quota' }),
    file('locked', 'locked', { trait: 'disabled' }),
    native('form', 'Survey', 'form'),
    native('dangling', 'Dangling', 'shortcut', { target: 'nothing' }),
  ]);
  const result = await get(folderLink('top'));
  const codes = errorsOf(result).map(({ code }) => code);
  expect(codes.sort()).toEqual([
    'checksum-mismatch',
    'download-disabled',
    'not-found',
    'quota-exceeded',
    'unsupported',
  ]);
  expect(Object.keys(treeOf(rig.path('Top'))).filter((name) => !name.includes('.part'))).toEqual(['good']);
});

test('a folder of 10,000 files starts downloading while it is being listed', async ({ rig }) => {
  const files = Array.from({ length: 10_000 }, (_, index) => file(`f${index}`, `${index}.txt`));
  const { google } = await signedIn(rig, [TOP, ...files]);
  google.pageDelayMs = 300;
  const run = rig.start([folderLink('top')], { env: google.env });
  await waitFor('a file', () => run.events.some(({ event }) => event === 'completed'));
  expect(google.server.requests.filter(({ path }) => path.includes('pageToken')).length).toBeLessThan(18);
  assertExit(await run.stop('SIGINT'), 130);
});

test('a search with quotes and backslashes lists its matches and downloads those picked', async ({ rig }) => {
  const text = String.raw`it's a\b`;
  const { google } = await signedIn(rig, [
    file('a', `1 ${text}`),
    file('b', `2 ${text}`),
    file('c', 'inside', { text }),
  ]);
  const search = (stdin, ...more) =>
    rig.sluice(['drive', 'search', text, '--dir', rig.dir, ...more], { env: google.env, stdin }).done;
  expect((await search('')).stdout.trim().split('\n')).toHaveLength(2);
  assertExit(await search('3\n'), 2);
  assertExit(await search('2-3\n', '--full-text'), 0);
  expect(treeOf(rig.dir)).toEqual({ "2 it's a_b": 'b', inside: 'c' });
});
