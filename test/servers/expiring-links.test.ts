import { expect } from 'vitest';
import { MiB } from '../../common/limits.ts';
import { stopsEveryReply } from '../support/faults/connections.ts';
import { signInPage } from '../support/faults/pages.ts';
import { expiresSignedLinks } from '../support/faults/redirects.ts';
import { assertExit, assertFailed, assertFolder, assertResumed, assertSaved, notesOf } from '../support/outcomes.ts';
import { type Reply, routes, serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, PACED, SAME_SIZE_FILE } from '../support/samples.ts';

test.for<[string, Reply]>([
  ['400', { status: 400 }],
  ['403', { status: 403 }],
  ['410', { status: 410 }],
  ['a sign-in page', signInPage()],
])('a signed target that expires with %s is renewed from the original link', async ([, refusal], { rig }) => {
  const cutting = stopsEveryReply(serveFile(FILE), { after: 1.5 * MiB, by: 'close' });
  const server = await rig.serve(expiresSignedLinks(cutting, 1, refusal));
  await assertSaved(rig, await rig.get([server.url()]), FILE);
});

test('a later run resumes through a newly signed target', async ({ rig }) => {
  const server = await rig.serve(expiresSignedLinks(serveFile(FILE, PACED), 1, { status: 403 }));
  await rig.leaveUnfinished(server);
  await assertSaved(rig, await rig.get([server.url()]), FILE);
  assertResumed(server, FILE);
});

test('--out with a new link continues once that proves to be the same file', async ({ rig }) => {
  await rig.leaveUnfinished(await rig.serve(serveFile(FILE)));
  const headers = { etag: '"elsewhere"', 'last-modified': undefined };
  const other = await rig.serve(serveFile(FILE, { ...PACED, headers }));
  await assertSaved(rig, await rig.get([other.url('/new-link'), '--out', 'file.bin']), FILE);
  assertResumed(other, FILE);
});

test('--out with a link to another file of the same size, date and ETag restarts and says why', async ({ rig }) => {
  await rig.leaveUnfinished(await rig.serve(serveFile(FILE)));
  const other = await rig.serve(serveFile(SAME_SIZE_FILE, { headers: { etag: `"${FILE.version}"` } }));
  const result = await rig.get([other.url('/new-link'), '--out', 'file.bin']);
  await assertSaved(rig, result, SAME_SIZE_FILE);
  expect(notesOf(result)).not.toBe('');
});

test('--out with a dead link leaves the data alone', async ({ rig }) => {
  const server = await rig.serve(routes({ '/file.bin': serveFile(FILE, PACED) }));
  await rig.leaveUnfinished(server);
  assertFailed(rig, await rig.get([server.url('/mistyped'), '--out', 'file.bin']));
  await assertSaved(rig, await rig.get([server.url()]), FILE);
  assertResumed(server, FILE);
});

test('an unrelated link with the same name does not take over paused data', async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE, PACED));
  await rig.leaveUnfinished(server);
  const other = await rig.serve(serveFile(SAME_SIZE_FILE));
  assertExit(await rig.get([other.url()]), 0);
  assertExit(await rig.get([server.url()]), 0);
  await assertFolder(rig, { 'file.bin': FILE, 'file (1).bin': SAME_SIZE_FILE });
  assertResumed(server, FILE);
});
