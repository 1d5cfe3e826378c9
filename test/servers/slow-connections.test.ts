import { expect } from 'vitest';
import { KiB, MiB } from '../../common/limits.ts';
import { assertExit, assertSaved } from '../support/outcomes.ts';
import { serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, SMALL_FILE } from '../support/samples.ts';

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

test('a speed limit is not mistaken for a slow connection', async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE));
  await assertSaved(rig, await rig.get([server.url(), '--limit', '1M']), FILE);
  expect(server.requests.filter(({ bytesSent }) => bytesSent > 1)).toHaveLength(1);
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
