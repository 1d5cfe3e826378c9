import { expect } from 'vitest';
import { KiB } from '../../common/limits.ts';
import { failsFor, stopsEveryReply } from '../support/faults/connections.ts';
import { ignoresRanges } from '../support/faults/ranges.ts';
import { assertDataKept, assertResumed, assertSaved, eventsOf } from '../support/outcomes.ts';
import { type Responder, serveFile, wholeReply } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, PACED, SAME_SIZE_FILE } from '../support/samples.ts';
import { waitFor } from '../support/wait-for.ts';

const GLITCHES: [string, number, Responder][] = [
  ['400', 4000, () => ({ status: 400 })],
  ['416', 4000, () => ({ status: 416 })],
  ['the whole file for a range', 4000, (request) => ({ ...ignoresRanges(FILE)(request), rate: 20 * KiB })],
  [
    'a stream without a length',
    2000,
    () => wholeReply(SAME_SIZE_FILE, { rate: KiB, headers: { 'content-length': undefined } }),
  ],
  ["a stale node's file", 300, serveFile(SAME_SIZE_FILE)],
];

test.for(GLITCHES)('a resume that meets %s for %i ms keeps its data', async ([, ms, glitch], { rig }) => {
  const server = await rig.serve(serveFile(FILE));
  await rig.leaveUnfinished(server);
  server.respond = failsFor(ms, glitch, serveFile(FILE, PACED));
  await assertSaved(rig, await rig.get([server.url()]), FILE);
  assertResumed(server, FILE);
  expect(server.requests.filter(({ at }) => at < server.requests[0].at + ms).length).toBeLessThan(30);
});

test.for(GLITCHES)('a cut that is followed by %s for %i ms loses no data', async ([, ms, glitch], { rig }) => {
  const server = await rig.serve(serveFile(FILE));
  const run = await rig.startSlowly(server);
  server.respond = failsFor(ms, glitch, serveFile(FILE, PACED));
  server.requests.length = 0;
  server.dropConnections();
  await assertSaved(rig, await run.done, FILE);
  assertResumed(server, FILE);
});

test('a server that refuses every request for longer than ranges are awaited costs no data', async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE));
  await rig.leaveUnfinished(server);
  server.respond = failsFor(25_000, () => ({ status: 400 }), serveFile(FILE, { rate: 700 * KiB }));
  const result = await rig.get([server.url()]);
  await assertSaved(rig, result, FILE);
  assertResumed(server, FILE);
});

test('the data stays on the disk while ranges are refused', async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE));
  const received = eventsOf(await rig.leaveUnfinished(server), 'paused')[0].received;
  server.respond = ignoresRanges(FILE);
  const run = rig.start([server.url()]);
  await waitFor('a waiting event', () => eventsOf(run, 'waiting').length > 0);
  expect(eventsOf(await run.stop('SIGINT'), 'paused')[0].received).toBe(received);
  assertDataKept(rig);
});

test.for([1, 20 * KiB])('a server that cuts every reply after %i bytes is not flooded', async (after, { rig }) => {
  const server = await rig.serve(stopsEveryReply(serveFile(FILE), { after, by: 'close' }));
  rig.start([server.url()]);
  await waitFor('three seconds of requests', () => server.requests.at(-1)?.at - server.requests[0]?.at > 3000);
  expect(server.requests.filter(({ at }) => at < server.requests[0].at + 3000).length).toBeLessThan(70);
});
