import { expect } from 'vitest';
import { KiB } from '../../common/limits.ts';
import { contentOf, hashOf } from '../support/content.ts';
import { failsFor, RESET } from '../support/faults/connections.ts';
import { signInPage } from '../support/faults/pages.ts';
import { assertDataKept, assertFailed, assertResumed, assertSaved, notesOf } from '../support/outcomes.ts';
import { type Reply, type Responder, serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, SAME_SIZE_FILE, SMALL_FILE } from '../support/samples.ts';

const SLOW = { rate: 700 * KiB };

test('a mirror with its own ETag shares the work and gets none of the secrets', async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE, { rate: 100 * KiB }));
  const mirror = await rig.serve(serveFile(FILE, { ...SLOW, headers: { etag: '"mirror"' } }));
  const args = [server.url(), '--mirror', mirror.url(), '--header', 'X-Token: hush', '--connections', '4'];
  await assertSaved(rig, await rig.get(args), FILE);
  expect(mirror.bytesSent).toBeGreaterThan(256 * KiB);
  expect(JSON.stringify(mirror.requests)).not.toContain('hush');
});

test.for<[string, Responder]>([
  ['holds another file of the same size', serveFile(SAME_SIZE_FILE)],
  ['holds a shorter file', serveFile(SMALL_FILE)],
  ['has lost the file', () => ({ status: 404 })],
  ['asks for a sign-in', () => signInPage()],
])('a mirror that %s does no harm', async ([, faulty], { rig }) => {
  const server = await rig.serve(serveFile(FILE, SLOW));
  const mirror = await rig.serve(faulty);
  await assertSaved(rig, await rig.get([server.url(), '--mirror', mirror.url()]), FILE);
});

test('a mirror stands in for a link that is dead', async ({ rig }) => {
  const server = await rig.serve(() => ({ status: 404 }));
  const mirror = await rig.serve(serveFile(FILE));
  await assertSaved(rig, await rig.get([server.url(), '--mirror', mirror.url()]), FILE);
});

test.for<[string, Reply]>([
  ['503', { status: 503 }],
  ['404', { status: 404 }],
  ['resets', RESET],
])('a stale mirror is not taken for the file while the link gives %s for a moment', async ([, trouble], { rig }) => {
  const server = await rig.serve(failsFor(3000, () => trouble, serveFile(FILE)));
  const mirror = await rig.serve(serveFile(SAME_SIZE_FILE));
  await assertSaved(rig, await rig.get([server.url(), '--mirror', mirror.url()]), FILE);
});

test('a mirror stands in for a busy link only with a checksum', async ({ rig }) => {
  const server = await rig.serve(() => ({ status: 503 }));
  const mirror = await rig.serve(serveFile(FILE));
  const args = [server.url(), '--mirror', mirror.url(), '--give-up', '2'];
  assertFailed(rig, await rig.get(args), 'server-busy');
  await assertSaved(rig, await rig.get([...args, '--checksum', hashOf(FILE)]), FILE);
});

test('a link that comes back has the last word over a mirror that stood in', async ({ rig }) => {
  const mirror = await rig.serve(serveFile(SAME_SIZE_FILE));
  const server = await rig.serve((request) => (mirror.bytesSent > 0 ? serveFile(FILE)(request) : { status: 404 }));
  await assertSaved(rig, await rig.get([server.url(), '--mirror', mirror.url(), '--give-up', '2']), FILE);
});

test('a stale mirror does not cost the kept data while the link is dead', async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE));
  const mirror = await rig.serve(serveFile(SAME_SIZE_FILE));
  await rig.leaveUnfinished(server);
  server.respond = () => ({ status: 404 });
  const args = [server.url(), '--mirror', mirror.url(), '--give-up', '2'];
  assertFailed(rig, await rig.get(args), 'link-expired');
  assertDataKept(rig);
  mirror.respond = serveFile(FILE);
  mirror.requests.length = 0;
  await assertSaved(rig, await rig.get(args), FILE);
  assertResumed(mirror, FILE);
});

test.for([
  ['at its seams', []],
  ['by the checksum', ['--checksum', hashOf(FILE)]],
])('a mirror that is found out %s costs only its own share', async ([, flags], { rig }) => {
  const damaged = FILE.read();
  if (flags.length > 0) for (let at = 100_000; at < FILE.size; at += 200_000) damaged[at] ^= 1;
  const pieces = serveFile(flags.length > 0 ? contentOf(damaged) : SAME_SIZE_FILE);
  const mirror = await rig.serve((request) =>
    (request.range.end - request.range.start <= 16 * KiB ? serveFile(FILE) : pieces)(request),
  );
  const server = await rig.serve(serveFile(FILE));
  await rig.leaveUnfinished(server);
  server.respond = serveFile(FILE, { rate: 300 * KiB });
  const result = await rig.get([server.url(), '--mirror', mirror.url(), '--connections', '4', ...flags]);
  await assertSaved(rig, result, FILE);
  expect(notesOf(result)).toMatch(/mirror sent other bytes/);
  assertResumed(server, FILE);
});
