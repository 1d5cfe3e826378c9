import { expect } from 'vitest';
import { KiB, MiB } from '../../common/limits.ts';
import { assertExit, assertResumed, assertSaved } from '../support/outcomes.ts';
import { serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, PACED, SMALL_FILE } from '../support/samples.ts';

// At this rate a piece would take hours, and the connection is never silent.
const CRAWL = { rate: 40 };

test.for([
  ['a quarter of the connections', ({ index }) => index % 4 === 2],
  ['the one that holds the last bytes', ({ index, range }) => index > 0 && index < 20 && range.end === FILE.size],
])('a download ends although %s crawl', async ([, isSlow], { rig }) => {
  const server = await rig.serve((request) => serveFile(FILE, isSlow(request) ? CRAWL : { rate: 400 * KiB })(request));
  await assertSaved(rig, await rig.get([server.url()]), FILE);
  expect(server.requests.some(isSlow)).toBe(true);
});

const NO_VALIDATORS = { etag: undefined, 'last-modified': undefined };
const isSample = ({ range }) => range.end - range.start <= 16 * KiB;

test('the samples at the end are asked for again when they crawl, and none is left out', async ({ rig }) => {
  const asked = new Map();
  const server = await rig.serve((request) => {
    const { range } = request.headers;
    const isSeam = request.range.end - request.range.start === 8 * KiB;
    if (isSeam) asked.set(range, (asked.get(range) ?? 0) + 1);
    const pace = isSeam && asked.get(range) === 1 ? CRAWL : PACED;
    return serveFile(FILE, { ...pace, headers: NO_VALIDATORS })(request);
  });
  await assertSaved(rig, await rig.get([server.url(), '--connections', '4']), FILE);
  expect(Math.min(...asked.values())).toBeGreaterThanOrEqual(2);
  expect(asked.size).toBeGreaterThan(0);
});

test('a resume goes on although its first sample crawls', async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE));
  await rig.leaveUnfinished(server);
  server.respond = (request) => serveFile(FILE, request.index === 0 ? CRAWL : {})(request);
  await assertSaved(rig, await rig.get([server.url()]), FILE);
  expect(isSample(server.requests[0])).toBe(true);
  assertResumed(server, FILE);
});

test('a resume waits for samples that are all slow', async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE));
  await rig.leaveUnfinished(server);
  server.respond = (request) => serveFile(FILE, isSample(request) ? { rate: 10 * KiB } : {})(request);
  await assertSaved(rig, await rig.get([server.url()]), FILE);
  assertResumed(server, FILE);
});

test('the ceiling is shared by the downloads from one host', async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE, { rate: MiB }));
  const result = await rig.get([server.url('/a'), server.url('/b'), server.url('/c'), '--connections', '6']);
  assertExit(result, 0);
  const counts = result.events.filter(({ event }) => event === 'progress').map(({ connections }) => connections);
  // Progress comes for all three at once until the first ends.
  expect(counts[3] + counts[4] + counts[5]).toBeLessThanOrEqual(6);
  expect(Math.max(...counts)).toBeGreaterThan(1);
});

test('small files take one request each, on connections that are kept', async ({ rig }) => {
  const server = await rig.serve(serveFile(SMALL_FILE));
  const links = Array.from({ length: 30 }, (_, index) => server.url(`/${index}.bin`));
  assertExit(await rig.get([...links, '--parallel', '2']), 0);
  expect(server.requests).toHaveLength(30);
  expect(server.connections).toBeLessThanOrEqual(4);
});
