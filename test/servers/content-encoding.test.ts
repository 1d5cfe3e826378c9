import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { KiB, MiB } from '../../common/limits.ts';
import { contentOf, hashOf } from '../support/content.ts';
import { changesAfterFirstReply, cutsFirstReply } from '../support/faults/connections.ts';
import { assertFailed, assertResumed, assertSaved } from '../support/outcomes.ts';
import { serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, PACED } from '../support/samples.ts';

const encoded = (wire: Buffer, encoding: string, headers = {}) =>
  serveFile(contentOf(wire), { ...PACED, headers: { 'content-encoding': encoding, ...headers } });

const GZIPPED = gzipSync(FILE.read(), { level: 1 });
const TEXT = contentOf('All work and no play.\n'.repeat(5000));

test.for<[string, string, Buffer]>([
  ['gzip', 'gzip', gzipSync(TEXT.read())],
  ['gzip under its old name', 'X-GZIP', gzipSync(TEXT.read())],
  ['deflate', 'deflate', deflateSync(TEXT.read())],
  ['deflate without its wrapper', 'deflate', deflateRawSync(TEXT.read())],
  ['Brotli', 'br', brotliCompressSync(TEXT.read())],
  ['two encodings', 'gzip, br', brotliCompressSync(gzipSync(TEXT.read()))],
  ['identity', 'identity', TEXT.read()],
  ['a character set given as the encoding', 'UTF-8', TEXT.read()],
])('a body sent unasked with %s is saved as the original', async ([, encoding, wire], { rig }) => {
  const server = await rig.serve(encoded(wire, encoding));
  await assertSaved(rig, await rig.get([server.url()]), TEXT);
  expect(server.requests[0].headers['accept-encoding']).toBe('identity');
});

test('an encoded file resumes by wire bytes, and the checksum is that of the decoded file', async ({ rig }) => {
  const server = await rig.serve(encoded(GZIPPED, 'gzip'));
  const args = [server.url(), '--checksum', `sha256:${hashOf(FILE)}`];
  await rig.leaveUnfinished(server, args);
  await assertSaved(rig, await rig.get(args), FILE);
  assertResumed(server, FILE);
});

test.for(['source.tar.gz', 'source.tgz'])('%s labelled as gzip-encoded stays an archive', async (name, { rig }) => {
  const archive = gzipSync(TEXT.read());
  const server = await rig.serve(encoded(archive, 'gzip'));
  await assertSaved(rig, await rig.get([server.url(`/${name}`)]), contentOf(archive), name);
});

test('encoded and plain replies are never joined', async ({ rig }) => {
  const first = cutsFirstReply(encoded(GZIPPED, 'gzip', { etag: `"${FILE.version}"` }));
  const server = await rig.serve(changesAfterFirstReply(first, serveFile(FILE, PACED)));
  await assertSaved(rig, await rig.get([server.url()]), FILE);
});

test('a truncated gzip stream in a complete reply is refused', async ({ rig }) => {
  const server = await rig.serve(encoded(GZIPPED.subarray(0, 100 * KiB), 'gzip'));
  assertFailed(rig, await rig.get([server.url(), '--give-up', '3']));
});

test('a body that decodes past the limit is refused', async ({ rig }) => {
  const bomb = Buffer.concat(Array(300).fill(gzipSync(Buffer.alloc(MiB))));
  const server = await rig.serve(encoded(bomb, 'gzip'));
  assertFailed(rig, await rig.get([server.url()]), 'limit-exceeded');
});
