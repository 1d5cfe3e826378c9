import { expect } from 'vitest';
import { KiB } from '../../common/limits.ts';
import { worksOnce } from '../support/faults/connections.ts';
import { hasNoValidators } from '../support/faults/validators.ts';
import { assertSaved } from '../support/outcomes.ts';
import { serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, PACED } from '../support/samples.ts';

test.for(['700K', 'auto'])(
  'under --limit %s the file is asked for in small segments, on few sockets',
  async (limit, { rig }) => {
    const server = await rig.serve(serveFile(FILE, PACED));
    await assertSaved(rig, await rig.get([server.url(), '--limit', limit]), FILE);
    const segments = server.requests.slice(1).map(({ range }) => range.end - range.start);
    expect(segments.length).toBeGreaterThan(5);
    expect(segments.toSorted((a, b) => a - b)[segments.length >> 1]).toBeLessThan(512 * KiB);
    expect(server.requests[0].bytesSent).toBeLessThan(FILE.size);
    expect(server.connections).toBeLessThan(segments.length);
  },
);

test.for(['2M', 'auto'])('a link that works once completes under --limit %s', async (limit, { rig }) => {
  const server = await rig.serve(worksOnce(serveFile(FILE), { status: 410 }));
  await assertSaved(rig, await rig.get([server.url(), '--limit', limit]), FILE);
});

test('a file whose version cannot be told stays on one response under a limit', async ({ rig }) => {
  const server = await rig.serve(hasNoValidators(FILE, {}));
  await assertSaved(rig, await rig.get([server.url(), '--limit', '1M']), FILE);
  expect(server.requests.filter(({ bytesSent }) => bytesSent > 16 * KiB)).toHaveLength(1);
});

test('a limit holds when a faster mirror gets the segments', async ({ rig }) => {
  const limit = 700 * KiB;
  const server = await rig.serve(serveFile(FILE, { rate: 900 * KiB }));
  const mirror = await rig.serve(serveFile(FILE));
  await assertSaved(rig, await rig.get([server.url(), '--mirror', mirror.url(), '--limit', String(limit)]), FILE);
  // Only a least time, which no busy machine can break.
  expect(Date.now() - server.requests[0].at).toBeGreaterThan((0.8 * 1000 * FILE.size) / limit);
});
