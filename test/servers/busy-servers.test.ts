import { expect } from 'vitest';
import { KiB, MiB } from '../../common/limits.ts';
import { capsConnections, changesAfterFirstReply, RESET, refusesAtFirst } from '../support/faults/connections.ts';
import { page } from '../support/faults/pages.ts';
import { assertExit, assertFailed, assertFolder, assertSaved } from '../support/outcomes.ts';
import { type Reply, serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, PACED, SMALL_FILE } from '../support/samples.ts';

const REFUSALS: [string, Reply][] = [
  ['503', { status: 503 }],
  ['429', { status: 429 }],
  ['403', { status: 403 }],
  ['a reset', RESET],
];

test.for(REFUSALS)('a cap on connections, enforced with %s, is learnt', async ([, refusal], { rig }) => {
  const refusals = () => server.requests.filter(({ status }) => status === refusal.status).length;
  // On a busy machine more connections are tried late, so the file has to last until then.
  const honest = (request) => serveFile(FILE, { rate: refusals() === 0 ? 100 * KiB : MiB })(request);
  const server = await rig.serve(capsConnections(honest, 2, refusal));
  await assertSaved(rig, await rig.get([server.url(), '--connections', '16']), FILE);
  expect(refusals()).toBeGreaterThan(0);
  expect(refusals()).toBeLessThan(32);
});

test.for(REFUSALS)(
  'files share a host that allows one connection and gives others %s',
  async ([, refusal], { rig }) => {
    const server = await rig.serve(capsConnections(serveFile(FILE, { rate: 4 * MiB }), 1, refusal));
    assertExit(await rig.get(['/a.bin', '/b.bin', '/c.bin'].map((path) => server.url(path))), 0);
    await assertFolder(rig, { 'a.bin': FILE, 'b.bin': FILE, 'c.bin': FILE });
  },
);

test.for<[string, () => string]>([
  ['seconds', () => '3'],
  ['a date', () => new Date(Date.now() + 4000).toUTCString()],
])('Retry-After in %s is honoured', async ([, retryAfter], { rig }) => {
  const busy = () => ({ status: 429, headers: { 'retry-after': retryAfter() } });
  const server = await rig.serve(changesAfterFirstReply(busy, serveFile(SMALL_FILE)));
  await assertSaved(rig, await rig.get([server.url()]), SMALL_FILE);
  expect(server.requests[1].at - server.requests[0].at).toBeGreaterThan(2500);
});

test('a long Retry-After on an extra connection does not hold up the live one', async ({ rig }) => {
  const refusal = { status: 503, headers: { 'retry-after': 3600 } };
  const server = await rig.serve(capsConnections(serveFile(FILE, PACED), 1, refusal));
  await assertSaved(rig, await rig.get([server.url()]), FILE);
});

test('a Retry-After beyond --give-up fails instead of hanging', async ({ rig }) => {
  const server = await rig.serve(() => ({ status: 503, headers: { 'retry-after': 86_400 } }));
  assertFailed(rig, await rig.get([server.url(), '--give-up', '2']), 'server-busy');
  expect(server.requests).toHaveLength(1);
});

test.for<[string, Reply[]]>([
  ['500 and 502', [{ status: 500 }, page('Bad gateway', 'text/html', 502)]],
  ['408 and 504', [{ status: 408 }, { status: 504 }]],
  ['a Retry-After that makes no sense', [{ status: 503, headers: { 'retry-after': 'soon' } }]],
])('a first request is retried after %s', async ([, refusals], { rig }) => {
  const server = await rig.serve(refusesAtFirst(serveFile(SMALL_FILE), refusals));
  await assertSaved(rig, await rig.get([server.url()]), SMALL_FILE);
});

test.for([
  [401, 'access-denied'],
  [403, 'access-denied'],
  [404, 'not-found'],
] as const)('status %i fails as %s and leaves nothing', async ([status, code], { rig }) => {
  const server = await rig.serve(() => page('No.', 'text/plain', status));
  assertFailed(rig, await rig.get([server.url()]), code);
  expect(rig.files()).toEqual([]);
  expect(server.requests.length).toBeLessThan(6);
});
