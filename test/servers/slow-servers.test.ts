import { expect } from 'vitest';
import { MiB } from '../../common/limits.ts';
import { changesAfterFirstReply, stopsOneReply, worksOnce } from '../support/faults/connections.ts';
import { page, SIGN_IN_HTML } from '../support/faults/pages.ts';
import { assertFailed, assertResumed, assertSaved, eventsOf, problemOf } from '../support/outcomes.ts';
import { type Reply, type Responder, serveFile, wholeReply } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE } from '../support/samples.ts';

const LONGER_THAN_USUAL_MS = 12_000;
const packedOnTheFly = (): Reply =>
  wholeReply(FILE, { headers: { 'content-length': undefined, 'accept-ranges': undefined } });
const pausing =
  (respond: Responder): Responder =>
  (request) => ({ ...respond(request), pause: { after: MiB, ms: LONGER_THAN_USUAL_MS } });

test('a stream that cannot resume is kept through a long pause, visibly', async ({ rig }) => {
  const server = await rig.serve(pausing(packedOnTheFly));
  const result = await rig.get([server.url()]);
  await assertSaved(rig, result, FILE);
  expect(server.requests).toHaveLength(1);
  expect(eventsOf(result, 'waiting')[0].message).toMatch(/waiting/);
});

test.for([403, 410])(
  'the only connection of a link that then gives %i is kept through a long pause',
  async (status, { rig }) => {
    const server = await rig.serve(worksOnce(pausing(serveFile(FILE)), { status }));
    await assertSaved(rig, await rig.get([server.url()]), FILE);
  },
);

test.for<[string, Reply]>([
  ['410', { status: 410 }],
  ['a page', page(SIGN_IN_HTML, 'text/html')],
])('a slow first answer is awaited although a second request gets %s', async ([, used], { rig }) => {
  const server = await rig.serve(worksOnce(() => ({ ...packedOnTheFly(), delayMs: LONGER_THAN_USUAL_MS }), used));
  await assertSaved(rig, await rig.get([server.url('/download')]), FILE, 'download');
  expect(server.requests.length).toBeGreaterThan(1);
});

test('a server that is slow to answer every request resumes', async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE));
  await rig.leaveUnfinished(server);
  server.respond = (request) => ({ ...serveFile(FILE)(request), delayMs: 11_000 });
  await assertSaved(rig, await rig.get([server.url(), '--connections', '2']), FILE);
  assertResumed(server, FILE);
});

test('a silent connection makes way at a server that allows only one', async ({ rig }) => {
  const stalls = stopsOneReply(serveFile(FILE), { after: MiB, by: 'silence' });
  const onlyOne: Responder = (request) => (request.othersOpen > 0 ? { status: 503 } : serveFile(FILE)(request));
  const server = await rig.serve(changesAfterFirstReply(stalls, onlyOne));
  await assertSaved(rig, await rig.get([server.url()]), FILE);
});

test.for<[string, 'request' | number]>([
  ['before its headers', 'request'],
  ['in a stream that cannot resume', MiB],
])('silence %s ends at --give-up, and the message names the flag', async ([, after], { rig }) => {
  const server = await rig.serve(() => ({ ...packedOnTheFly(), stop: { after, by: 'silence' } }));
  const result = await rig.get([server.url(), '--give-up', '3']);
  assertFailed(rig, result, 'network');
  expect(problemOf(result).message).toContain('--give-up');
});
