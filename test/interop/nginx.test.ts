import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { makeCertificate } from '../support/certificates.ts';
import { contentOf } from '../support/content.ts';
import { assertExit, assertFailed, assertFolder, assertSaved } from '../support/outcomes.ts';
import { type Nginx, startNginx } from '../support/programs/nginx.ts';
import { HEAD_START, receivedBy } from '../support/rig.ts';
import { test } from '../support/rig-test.ts';
import { FILE, SAME_SIZE_FILE } from '../support/samples.ts';
import { waitFor } from '../support/wait-for.ts';

const countOf = (nginx: Nginx, status: number) => nginx.log().filter((entry) => entry.status === status).length;

test('over TLS with limit_rate, a file comes in segments and keeps its date', async ({ rig }) => {
  const tls = makeCertificate(rig.root);
  const nginx = await startNginx(rig, FILE, 'limit_rate 400k;', tls);
  await assertSaved(rig, await rig.get([nginx.url(), '--ca', tls.caFile]), FILE);
  expect(countOf(nginx, 206)).toBeGreaterThan(1);
  expect(statSync(rig.path()).mtimeMs).toBe(Math.floor(statSync(join(nginx.site, 'file.bin')).mtimeMs / 1000) * 1000);
});

test.for([503, 429])('two files complete under a limit_conn that answers %i', async (status, { rig }) => {
  const nginx = await startNginx(rig, FILE, `limit_rate 1m; limit_conn clients 2; limit_conn_status ${status};`);
  writeFileSync(join(nginx.site, 'other.bin'), SAME_SIZE_FILE.read());
  assertExit(await rig.get([nginx.url(), nginx.url('/other.bin')]), 0);
  await assertFolder(rig, { 'file.bin': FILE, 'other.bin': SAME_SIZE_FILE });
  expect(countOf(nginx, status)).toBeLessThan(64);
});

test('with gzip on, the file arrives as it is', async ({ rig }) => {
  const text = contentOf('compressible\n'.repeat(200_000));
  const nginx = await startNginx(rig, text, 'gzip on; gzip_types *;');
  await assertSaved(rig, await rig.get([nginx.url()]), text);
});

test('a file that gzip_static always sends compressed is decoded', async ({ rig }) => {
  const nginx = await startNginx(rig, contentOf('stale'), 'gzip_static always;');
  writeFileSync(join(nginx.site, 'file.bin.gz'), gzipSync(FILE.read(), { level: 1 }));
  await assertSaved(rig, await rig.get([nginx.url()]), FILE);
});

test('basic auth refuses a wrong password and accepts the right one on every segment', async ({ rig }) => {
  const passwords = join(rig.root, 'passwords');
  writeFileSync(passwords, 'ann:{PLAIN}s3cret\n');
  const nginx = await startNginx(rig, FILE, `limit_rate 1m; auth_basic files; auth_basic_user_file ${passwords};`);
  assertFailed(rig, await rig.get([nginx.url().replace('//', '//ann:wrong@')]), 'access-denied');
  const refusals = countOf(nginx, 401);
  await assertSaved(rig, await rig.get([nginx.url().replace('//', '//ann:s3cret@')]), FILE);
  expect(countOf(nginx, 401)).toBe(refusals);
});

test('max_ranges 0 means one stream', async ({ rig }) => {
  const nginx = await startNginx(rig, FILE, 'max_ranges 0; limit_rate 2m;');
  await assertSaved(rig, await rig.get([nginx.url()]), FILE);
});

test('an empty file is saved', async ({ rig }) => {
  const nginx = await startNginx(rig, contentOf(''), '');
  await assertSaved(rig, await rig.get([nginx.url()]), contentOf(''));
});

test('a file replaced on disk between runs is fetched afresh', async ({ rig }) => {
  const nginx = await startNginx(rig, FILE, 'limit_rate 500k;');
  const run = rig.start([nginx.url(), '--connections', '1']);
  await waitFor('some progress', () => receivedBy(run) >= HEAD_START);
  assertExit(await run.stop('SIGINT'), 130);
  writeFileSync(join(nginx.site, 'file.bin'), SAME_SIZE_FILE.read());
  await assertSaved(rig, await rig.get([nginx.url()]), SAME_SIZE_FILE);
});
