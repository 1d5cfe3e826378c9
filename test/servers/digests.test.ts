import { readFileSync, writeFileSync } from 'node:fs';
import { crc32, gzipSync } from 'node:zlib';
import { type Content, contentOf, hashOf } from '../support/content.ts';
import { cutsFirstReply } from '../support/faults/connections.ts';
import { assertFailed, assertNeverWrong, assertSaved } from '../support/outcomes.ts';
import { type Reply, redirect, routes, serveFile, withHeaders } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, SMALL_FILE } from '../support/samples.ts';

const base64 = (file: Content, algorithm: string) => Buffer.from(hashOf(file, algorithm), 'hex').toString('base64');

const DIGESTS: [string, (file: Content) => Reply['headers']][] = [
  ['Repr-Digest', (file) => ({ 'repr-digest': `sha-256=:${base64(file, 'sha256')}:` })],
  ['Repr-Digest list', (file) => ({ 'repr-digest': `unknown=:AAAA:, sha-512=:${base64(file, 'sha512')}:` })],
  ['Digest', (file) => ({ digest: `SHA-256=${base64(file, 'sha256')}` })],
  ['Content-MD5', (file) => ({ 'content-md5': base64(file, 'md5') })],
  ['x-goog-hash', (file) => ({ 'x-goog-hash': ['crc32c=AAAAAA==', `md5=${base64(file, 'md5')}`] })],
  ['x-amz-checksum-sha256', (file) => ({ 'x-amz-checksum-sha256': base64(file, 'sha256') })],
  ['x-amz-checksum-crc32', (file) => ({ 'x-amz-checksum-crc32': crc32(file.read()).toString(16).padStart(8, '0') })],
  ['X-Checksum-Sha1', (file) => ({ 'x-checksum-sha1': hashOf(file, 'sha1') })],
  ['OC-Checksum', (file) => ({ 'oc-checksum': `SHA1:${hashOf(file, 'sha1')}` })],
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

test('every stated hash is checked, not only the strongest', async ({ rig }) => {
  const headers = { ...DIGESTS[0][1](SMALL_FILE), 'content-md5': base64(FILE, 'md5') };
  const server = await rig.serve(serveFile(SMALL_FILE, { headers }));
  assertFailed(rig, await rig.get([server.url()]), 'checksum-mismatch');
});

test('a CRC-32C that stands alone is checked', async ({ rig }) => {
  // The check value that the algorithm's catalogue gives for these nine digits.
  const headers = { 'x-goog-hash': `crc32c=${Buffer.from('e3069283', 'hex').toString('base64')}` };
  const server = await rig.serve(serveFile(contentOf('123456780'), { headers }));
  assertFailed(rig, await rig.get([server.url()]), 'checksum-mismatch');
  server.respond = serveFile(contentOf('123456789'), { headers });
  await assertSaved(rig, await rig.get([server.url()]), contentOf('123456789'));
});

test.for<[string, Reply['headers']]>([
  ["Amazon's hash of hashes", { 'x-amz-checksum-sha256': `${base64(FILE, 'sha256')}-3` }],
  [
    'the stored form of a file that Google decodes',
    { 'x-goog-stored-content-encoding': 'gzip', 'x-goog-hash': `md5=${base64(FILE, 'md5')}` },
  ],
])('%s is not taken for the hash of the file', async ([, headers], { rig }) => {
  const server = await rig.serve(serveFile(SMALL_FILE, { headers }));
  await assertSaved(rig, await rig.get([server.url()]), SMALL_FILE);
});

const behindRedirect = (headers: Reply['headers'], respond) =>
  routes({ '/latest': () => withHeaders(redirect('/file.bin'), headers), '/file.bin': respond });

test.for([DIGESTS[2], ['X-Linked-ETag', (file) => ({ 'x-linked-etag': `"${hashOf(file)}"` })]])(
  'the %s of a redirect is checked against its target',
  async ([, digest], { rig }) => {
    const server = await rig.serve(behindRedirect(digest(FILE), serveFile(SMALL_FILE)));
    assertFailed(rig, await rig.get([server.url('/latest')]), 'checksum-mismatch');
    server.respond = behindRedirect(digest(FILE), cutsFirstReply(serveFile(FILE)));
    await assertSaved(rig, await rig.get([server.url('/latest')]), FILE);
  },
);

test("a redirect's digest of its own empty body says nothing about its target", async ({ rig }) => {
  const server = await rig.serve(behindRedirect(DIGESTS[0][1](contentOf('')), serveFile(SMALL_FILE)));
  await assertSaved(rig, await rig.get([server.url('/latest')]), SMALL_FILE);
});

test("a redirect's digest is that of the file, however its target encodes it", async ({ rig }) => {
  const encoded = serveFile(contentOf(gzipSync(SMALL_FILE.read())), { headers: { 'content-encoding': 'gzip' } });
  const server = await rig.serve(behindRedirect(DIGESTS[2][1](SMALL_FILE), encoded));
  await assertSaved(rig, await rig.get([server.url('/latest')]), SMALL_FILE);
});
