import { mkdirSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { contentOf, hashOf, hashOfFile } from '../support/content.ts';
import { assertExit, assertFolder } from '../support/outcomes.ts';
import { routes, serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, SMALL_FILE } from '../support/samples.ts';

const MINE = contentOf('mine');

test.for([[[]], [['--out', 'file.bin']]])('an existing file is never replaced, given %j', async ([flags], { rig }) => {
  writeFileSync(rig.path(), MINE.read());
  const server = await rig.serve(serveFile(SMALL_FILE));
  assertExit(await rig.get([server.url(), ...flags]), 0);
  await assertFolder(rig, { 'file.bin': MINE, 'file (1).bin': SMALL_FILE });
});

test('a file that takes the name in mid-download is not replaced', async ({ rig }) => {
  const run = await rig.startSlowly(await rig.serve(serveFile(FILE)));
  writeFileSync(rig.path(), MINE.read());
  assertExit(await run.done, 0);
  await assertFolder(rig, { 'file.bin': MINE, 'file (1).bin': FILE });
});

test('a folder that has the name is left alone', async ({ rig }) => {
  mkdirSync(rig.path());
  const server = await rig.serve(serveFile(SMALL_FILE));
  assertExit(await rig.get([server.url()]), 0);
  expect(rig.files()).toEqual(['file (1).bin', 'file.bin']);
});

test.for(['file.bin', 'file.bin.part'])('a symbolic link named %s is not written through', async (name, { rig }) => {
  const target = join(rig.root, 'precious');
  writeFileSync(target, 'precious');
  symlinkSync(target, rig.path(name));
  const server = await rig.serve(serveFile(FILE));
  const result = await rig.get([server.url()]);
  expect(await hashOfFile(target)).toBe(hashOf(contentOf('precious')));
  assertExit(result, 0);
});

test('a finished download named NAME.part is not taken for partial data', async ({ rig }) => {
  const server = await rig.serve(routes({ '/file.bin.part': serveFile(MINE), '/file.bin': serveFile(SMALL_FILE) }));
  assertExit(await rig.get([server.url('/file.bin.part')]), 0);
  assertExit(await rig.get([server.url()]), 0);
  const saved = await Promise.all(rig.files().map((name) => hashOfFile(rig.path(name))));
  expect(saved.sort()).toEqual([hashOf(MINE), hashOf(SMALL_FILE)].sort());
});

test.for<[string, Buffer]>([
  ['begins with the same bytes', FILE.read(0, 100_000)],
  ['is empty', Buffer.alloc(0)],
  ['is all zeros and as long as the file', Buffer.alloc(FILE.size)],
])("another program's part file that %s is left alone", async ([, bytes], { rig }) => {
  writeFileSync(rig.path('file.bin.part'), bytes);
  const server = await rig.serve(serveFile(FILE));
  assertExit(await rig.get([server.url()]), 0);
  await assertFolder(rig, { 'file.bin.part': contentOf(bytes), 'file (1).bin': FILE });
});

test('a part file whose sidecar is gone cannot be shown to be ours, and is left alone', async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE));
  await rig.leaveUnfinished(server);
  rmSync(rig.path('file.bin.part.sluice'));
  const orphan = contentOf(readFileSync(rig.path('file.bin.part')));
  assertExit(await rig.get([server.url()]), 0);
  await assertFolder(rig, { 'file.bin.part': orphan, 'file (1).bin': FILE });
});

test("another program's file that took the part file's place is neither written to nor deleted", async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE));
  await rig.leaveUnfinished(server);
  writeFileSync(rig.path('theirs'), MINE.read());
  renameSync(rig.path('theirs'), rig.path('file.bin.part'));
  assertExit(await rig.get([server.url()]), 0);
  await assertFolder(rig, { 'file.bin.part': MINE, 'file (1).bin': FILE });
});
