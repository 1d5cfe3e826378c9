import { expect } from 'vitest';
import { type Content, hashOf } from '../support/content.ts';
import { assertFailed, assertSaved } from '../support/outcomes.ts';
import { serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, PACED, SAME_SIZE_FILE, SMALL_FILE } from '../support/samples.ts';

test.for(['sha256', 'sha512', 'sha1', 'md5'])('a right %s passes and a wrong one fails', async (algorithm, { rig }) => {
  const server = await rig.serve(serveFile(SMALL_FILE));
  const getExpecting = (file: Content) =>
    rig.get([server.url(), '--checksum', `${algorithm}:${hashOf(file, algorithm)}`]);
  assertFailed(rig, await getExpecting(FILE), 'checksum-mismatch');
  expect(rig.files()).toContain('file.bin.part');
  await assertSaved(rig, await getExpecting(SMALL_FILE), SMALL_FILE);
});

test('a checksum in capitals covers a file that came in segments over two runs', async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE, PACED));
  const args = [server.url(), '--checksum', `SHA-256:${hashOf(FILE).toUpperCase()}`];
  await rig.leaveUnfinished(server, args);
  await assertSaved(rig, await rig.get(args), FILE);
});

test('after a mismatch, running again gets the mended file', async ({ rig }) => {
  const options = { headers: { etag: '"same"' } };
  const server = await rig.serve(serveFile(SAME_SIZE_FILE, options));
  const args = [server.url(), '--checksum', `sha256:${hashOf(FILE)}`];
  assertFailed(rig, await rig.get(args), 'checksum-mismatch');
  server.respond = serveFile(FILE, options);
  await assertSaved(rig, await rig.get(args), FILE);
});
