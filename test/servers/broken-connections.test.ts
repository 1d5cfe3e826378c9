import { expect } from 'vitest';
import { KiB, MiB } from '../../common/limits.ts';
import { RESET, stopsEveryReply, stopsOneReply, tricklesOnOneConnection } from '../support/faults/connections.ts';
import { assertDataKept, assertFailed, assertResumed, assertSaved, eventsOf } from '../support/outcomes.ts';
import { type Responder, serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, PACED, SMALL_FILE } from '../support/samples.ts';
import { waitFor } from '../support/wait-for.ts';

test.for<[string, 'request' | number]>([
  ['before its headers', 'request'],
  ['after its headers', 0],
  ['in mid-body', MiB],
])('a lone connection that is silent %s is replaced within 15 s', async ([, after], { rig }) => {
  const server = await rig.serve(stopsOneReply(serveFile(FILE), { after, by: 'silence' }));
  await assertSaved(rig, await rig.get([server.url(), '--connections', '1']), FILE);
  expect(server.requests[1].at - server.requests[0].at).toBeLessThan(15_000);
});

test('a host that was never reached fails by itself', async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE));
  await server.close();
  assertFailed(rig, await rig.get([server.url(), '--give-up', '2']), 'network');
  expect(rig.files()).toEqual([]);
});

test('an outage is waited out, visibly, and the download goes on from where it was', async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE, PACED));
  const run = await rig.startSlowly(server);
  await server.close();
  server.requests.length = 0;
  await waitFor('a waiting event', () => eventsOf(run, 'waiting').length > 0);
  await server.reopen();
  await assertSaved(rig, await run.done, FILE);
  assertResumed(server, FILE);
});

test('an outage past --give-up fails and keeps the data for the next run', async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE, PACED));
  const run = await rig.startSlowly(server, [server.url(), '--give-up', '3']);
  server.respond = () => RESET;
  server.dropConnections();
  assertFailed(rig, await run.done, 'network');
  assertDataKept(rig);
  expect(server.requests.splice(0).length, 'retries back off').toBeLessThan(30);

  server.respond = serveFile(FILE, PACED);
  await assertSaved(rig, await rig.get([server.url()]), FILE);
  assertResumed(server, FILE);
});

test.for(['close', 'reset'] as const)('progress outlasts any number of cuts by %s', async (by, { rig }) => {
  const server = await rig.serve(stopsEveryReply(serveFile(FILE, PACED), { after: 200 * KiB, by }));
  await assertSaved(rig, await rig.get([server.url(), '--connections', '2']), FILE);
  expect(server.requests.length).toBeGreaterThan(20);
});

test('a small file that is cut is completed', async ({ rig }) => {
  const server = await rig.serve(stopsOneReply(serveFile(SMALL_FILE), { after: SMALL_FILE.size - 1, by: 'close' }));
  await assertSaved(rig, await rig.get([server.url()]), SMALL_FILE);
});

test('headers that are never followed by a byte do not count as progress', async ({ rig }) => {
  const server = await rig.serve(stopsEveryReply(serveFile(FILE), { after: 0, by: 'close' }));
  assertFailed(rig, await rig.get([server.url(), '--give-up', '2']), 'network');
});

test.for<[string, Responder]>([
  ['is silent', stopsOneReply(serveFile(FILE, PACED), { after: 10 * KiB, by: 'silence' }, 1)],
  ['trickles', tricklesOnOneConnection(serveFile(FILE, PACED), 1)],
  ['is the first and trickles', tricklesOnOneConnection(serveFile(FILE, PACED), 0)],
])('others take over from a connection that %s', async ([, faulty], { rig }) => {
  const server = await rig.serve(faulty);
  await assertSaved(rig, await rig.get([server.url(), '--connections', '4']), FILE);
  expect(server.requests.length).toBeGreaterThan(1);
});
