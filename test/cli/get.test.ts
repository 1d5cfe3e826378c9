import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { KiB, MiB } from '../../common/limits.ts';
import { makeCertificate } from '../support/certificates.ts';
import { seededContent } from '../support/content.ts';
import { assertExit, assertFolder, assertSaved, eventsOf } from '../support/outcomes.ts';
import { LAST_MODIFIED, serveFile } from '../support/reply.ts';
import { receivedBy } from '../support/rig.ts';
import { test } from '../support/rig-test.ts';
import { FILE, PACED, SMALL_FILE } from '../support/samples.ts';
import { waitFor } from '../support/wait-for.ts';

test('a file comes over several connections, within --connections, and keeps its date', async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE, { rate: 400 * KiB }));
  const result = await rig.get([server.url(), '--connections', '4']);
  await assertSaved(rig, result, FILE);
  expect(server.peakOpen).toBeGreaterThan(1);
  expect(Math.max(...eventsOf(result, 'progress').map(({ connections = 0 }) => connections))).toBeLessThanOrEqual(4);
  expect(statSync(rig.path()).mtime).toEqual(new Date(LAST_MODIFIED));
});

test('--connections 1 does not split the file', async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE, PACED));
  const result = await rig.get([server.url(), '--connections', '1']);
  await assertSaved(rig, result, FILE);
  expect(Math.max(...eventsOf(result, 'progress').map(({ connections = 0 }) => connections))).toBe(1);
});

test('--limit holds back all downloads together', async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE));
  assertExit(await rig.get([server.url('/a.bin'), server.url('/b.bin'), '--limit', '2M']), 0);
  // Four seconds' worth. Only the lower bound is checked, which a slow machine cannot break.
  expect(Date.now() - server.requests[0].at).toBeGreaterThan(2700);
  await assertFolder(rig, { 'a.bin': FILE, 'b.bin': FILE });
});

test('a slow consumer holds the server back instead of filling memory', async ({ rig }) => {
  const server = await rig.serve(serveFile(seededContent(512 * MiB)));
  const run = rig.start([server.url(), '--limit', '1M', '--connections', '1']);
  await waitFor('some progress', () => receivedBy(run) > 2 * MiB);
  expect(server.bytesSent).toBeLessThan(128 * MiB);
});

test('--dir is created when it is missing', async ({ rig }) => {
  const server = await rig.serve(serveFile(SMALL_FILE));
  rig.dir = join(rig.dir, 'new', 'földer');
  await assertSaved(rig, await rig.get([server.url()]), SMALL_FILE);
});

test('without --dir the file goes to the working folder', async ({ rig }) => {
  const server = await rig.serve(serveFile(SMALL_FILE));
  await assertSaved(rig, await rig.sluice(['get', server.url()], { cwd: rig.dir }).done, SMALL_FILE);
});

test('a link without a scheme means https', async ({ rig }) => {
  const { key, cert, caFile } = makeCertificate(rig.root);
  const server = await rig.serve(serveFile(SMALL_FILE), { tls: { key, cert } });
  await assertSaved(rig, await rig.get([server.url().replace('https://', ''), '--ca', caFile]), SMALL_FILE);
});
