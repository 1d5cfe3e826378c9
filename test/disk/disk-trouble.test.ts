import { execFileSync } from 'node:child_process';
import { renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { KiB, MiB } from '../../common/limits.ts';
import { contentOf } from '../support/content.ts';
import { assertDataKept, assertFailed, assertResumed, assertSaved } from '../support/outcomes.ts';
import { serveFile, wholeReply } from '../support/reply.ts';
import { HEAD_START, receivedBy } from '../support/rig.ts';
import { test } from '../support/rig-test.ts';
import { FILE, PACED } from '../support/samples.ts';
import { mountTmpfs } from '../support/tmpfs.ts';
import { waitFor } from '../support/wait-for.ts';

test('too little space is reported before anything is written', async ({ rig, skip }) => {
  const disk = mountTmpfs(rig, 'size=2m', skip);
  const server = await rig.serve(serveFile(FILE, PACED));
  const result = await rig.get([server.url()]);
  assertFailed(rig, result, 'disk-full');
  expect(rig.files().filter((name) => statSync(rig.path(name)).blocks > 16)).toEqual([]);
  disk.remount('size=8m');
  await assertSaved(rig, await rig.get([server.url()]), FILE);
});

test('a disk that fills in mid-download keeps the data, and needs room only for the rest', async ({ rig, skip }) => {
  mountTmpfs(rig, 'size=4500k', skip);
  const server = await rig.serve(serveFile(FILE, PACED));
  const run = await rig.startSlowly(server);
  await waitFor('more progress', () => receivedBy(run) > HEAD_START + 700 * KiB);
  expect(() => writeFileSync(rig.path('filler'), Buffer.alloc(5 * MiB))).toThrow(/ENOSPC/);
  const result = await run.done;
  rmSync(rig.path('filler'));
  assertFailed(rig, result, 'disk-full');
  assertDataKept(rig);
  server.requests.length = 0;
  await assertSaved(rig, await rig.get([server.url()]), FILE);
  assertResumed(server, FILE);
});

test('a file of unknown length that outgrows the disk is not cut short', async ({ rig, skip }) => {
  const disk = mountTmpfs(rig, 'size=2m', skip);
  const server = await rig.serve(() => ({ ...wholeReply(FILE), unframed: true }));
  assertFailed(rig, await rig.get([server.url()]), 'disk-full');
  disk.remount('size=8m');
  await assertSaved(rig, await rig.get([server.url()]), FILE);
});

test('a disk with no room to decode a file is reported, and decoding works once it has', async ({ rig, skip }) => {
  const disk = mountTmpfs(rig, 'size=2m', skip);
  const zeros = contentOf(Buffer.alloc(4 * MiB));
  const server = await rig.serve(
    serveFile(contentOf(gzipSync(zeros.read())), { headers: { 'content-encoding': 'gzip' } }),
  );
  assertFailed(rig, await rig.get([server.url()]), 'disk-full');
  disk.remount('size=8m');
  await assertSaved(rig, await rig.get([server.url()]), zeros);
});

test('a read-only disk is reported, and the download resumes once it is writable', async ({ rig, skip }) => {
  const disk = mountTmpfs(rig, 'size=8m', skip);
  const server = await rig.serve(serveFile(FILE, PACED));
  await rig.leaveUnfinished(server);
  disk.remount('ro');
  assertFailed(rig, await rig.get([server.url()]), 'not-writable');
  assertFailed(rig, await rig.get([server.url('/new.bin')]), 'not-writable');
  disk.remount('rw');
  server.requests.length = 0;
  await assertSaved(rig, await rig.get([server.url()]), FILE);
  assertResumed(server, FILE);
});

test('a blocked rename is reported, and the download finishes once it is allowed', async ({ rig, skip }) => {
  mountTmpfs(rig, 'size=8m', skip);
  const server = await rig.serve(serveFile(FILE, PACED));
  const run = await rig.startSlowly(server);
  await waitFor('more progress', () => receivedBy(run) > HEAD_START + 700 * KiB);
  // An immutable folder refuses even root a rename, while open files in it can still be written.
  execFileSync('chattr', ['+i', rig.dir]);
  assertFailed(rig, await run.done, 'not-writable');
  execFileSync('chattr', ['-i', rig.dir]);
  server.requests.length = 0;
  await assertSaved(rig, await rig.get([server.url()]), FILE);
  assertResumed(server, FILE);
});

test('a folder that vanishes is reported, and the download resumes when it is back', async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE, PACED));
  const run = await rig.startSlowly(server);
  await waitFor('more progress', () => receivedBy(run) > HEAD_START + 700 * KiB);
  const away = join(rig.root, 'unplugged');
  renameSync(rig.dir, away);
  const result = await run.done;
  renameSync(away, rig.dir);
  assertFailed(rig, result, 'folder-missing');
  server.requests.length = 0;
  await assertSaved(rig, await rig.get([server.url()]), FILE);
  assertResumed(server, FILE);
});
