import { readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { type Content, contentOf, hashOf } from '../support/content.ts';
import { cutsFirstReply } from '../support/faults/connections.ts';
import { assertFailed, assertNeverWrong, assertSaved } from '../support/outcomes.ts';
import { type Reply, serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, SMALL_FILE } from '../support/samples.ts';

const base64 = (file: Content, algorithm: string) => Buffer.from(hashOf(file, algorithm), 'hex').toString('base64');

const DIGESTS: [string, (file: Content) => Reply['headers']][] = [
  ['Repr-Digest', (file) => ({ 'repr-digest': `sha-256=:${base64(file, 'sha256')}:` })],
  ['Repr-Digest list', (file) => ({ 'repr-digest': `unknown=:AAAA:, sha-512=:${base64(file, 'sha512')}:` })],
  ['Digest', (file) => ({ digest: `SHA-256=${base64(file, 'sha256')}` })],
];

test.for(DIGESTS)('a file that matches its %s is saved', async ([, digest], { rig }) => {
  const server = await rig.serve(cutsFirstReply(serveFile(FILE, { headers: digest(FILE) })));
  await assertSaved(rig, await rig.get([server.url()]), FILE);
});

test.for(DIGESTS)('a file that fails its %s never gets its name', async ([, digest], { rig }) => {
  const server = await rig.serve(serveFile(SMALL_FILE, { headers: digest(FILE) }));
  assertFailed(rig, await rig.get([server.url()]), 'checksum-mismatch');
});

test("the server's digest catches damage done to the part file between runs", async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE, { headers: DIGESTS[0][1](FILE) }));
  await rig.leaveUnfinished(server);
  const part = readFileSync(rig.path('file.bin.part'));
  part[333_333] ^= 1;
  writeFileSync(rig.path('file.bin.part'), part);
  await assertNeverWrong(rig, await rig.get([server.url()]), FILE);
});

test('the digest of an encoded file is that of its wire bytes', async ({ rig }) => {
  const wire = contentOf(gzipSync(SMALL_FILE.read()));
  const server = await rig.serve(serveFile(wire, { headers: { 'content-encoding': 'gzip', ...DIGESTS[0][1](wire) } }));
  await assertSaved(rig, await rig.get([server.url()]), SMALL_FILE);
});

test('a malformed digest is ignored', async ({ rig }) => {
  const server = await rig.serve(serveFile(SMALL_FILE, { headers: { 'repr-digest': 'sha-256=:?:', digest: 'md5' } }));
  await assertSaved(rig, await rig.get([server.url()]), SMALL_FILE);
});
