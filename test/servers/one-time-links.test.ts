import { expect } from 'vitest';
import { MiB } from '../../common/limits.ts';
import { seededContent } from '../support/content.ts';
import { cutsFirstReply, RESET, refusesHead, worksOnce } from '../support/faults/connections.ts';
import { signInPage } from '../support/faults/pages.ts';
import { assertDataKept, assertFailed, assertSaved } from '../support/outcomes.ts';
import { type Reply, redirect, routes, serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, PACED, SMALL_FILE } from '../support/samples.ts';

test('a server that refuses HEAD is asked once, with the GET that is the download', async ({ rig }) => {
  const server = await rig.serve(refusesHead(serveFile(SMALL_FILE)));
  await assertSaved(rig, await rig.get([server.url()]), SMALL_FILE);
  expect(server.requests.map(({ method }) => method)).toEqual(['GET']);
});

test.for<[string, Reply]>([
  ['403', { status: 403 }],
  ['404', { status: 404 }],
  ['410', { status: 410 }],
  ['a sign-in page', signInPage()],
  ['a reset', RESET],
])('a link that works once and then gives %s completes on its first connection', async ([, refusal], { rig }) => {
  const server = await rig.serve(worksOnce(serveFile(FILE, PACED), refusal));
  await assertSaved(rig, await rig.get([server.url()]), FILE);
});

test.for<[string, Reply]>([
  ['403', { status: 403 }],
  ['a sign-in page', signInPage()],
  ['no answer', { status: 200, stop: { after: 'request', by: 'silence' } }],
])('a large file from a far server completes although its second request gets %s', async ([, refusal], { rig }) => {
  const large = seededContent(17 * MiB);
  const respond = serveFile(large, { rate: 16 * MiB });
  const server = await rig.serve(worksOnce((request) => ({ ...respond(request), delayMs: 30 }), refusal));
  await assertSaved(rig, await rig.get([server.url()]), large);
  expect(server.requests.length).toBeGreaterThan(1);
});

test('a redirect that works once is not needed again while its target works', async ({ rig }) => {
  const server = await rig.serve(
    routes({
      '/once': worksOnce(() => redirect('/file.bin'), { status: 410 }),
      '/file.bin': cutsFirstReply(serveFile(FILE, PACED)),
    }),
  );
  await assertSaved(rig, await rig.get([server.url('/once')]), FILE);
});

test('a link that works once and is then cut fails and keeps its data', async ({ rig }) => {
  const server = await rig.serve(worksOnce(cutsFirstReply(serveFile(FILE, PACED)), { status: 410 }));
  assertFailed(rig, await rig.get([server.url()]), 'link-expired');
  assertDataKept(rig);
});
