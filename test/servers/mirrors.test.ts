import { expect } from 'vitest';
import { KiB } from '../../common/limits.ts';
import { signInPage } from '../support/faults/pages.ts';
import { assertSaved } from '../support/outcomes.ts';
import { type Responder, serveFile } from '../support/reply.ts';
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
