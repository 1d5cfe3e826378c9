import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect } from 'vitest';
import { archivePart } from '../../common/archives.ts';
import { GiB, MiB } from '../../common/limits.ts';
import { segmentsOf } from '../../main/extract/entry-paths.ts';
import { extractArchive } from '../../main/extract/extract.ts';
import { test } from '../support/rig-test.ts';
import { mountTmpfs } from '../support/tmpfs.ts';
import { describeTree, tarOf } from './archives.ts';

function extract(rig, name, bytes, more = {}) {
  writeFileSync(rig.path(name), bytes);
  return extractArchive({ dir: rig.dir, name, signal: new AbortController().signal, onProgress() {}, ...more });
}

const symlink = (path, linkpath) => ({ path, linkpath, type: 'SymbolicLink' });

test('an entry that climbs out refuses the archive', async ({ rig }) => {
  const data = Buffer.from('x');
  for (const [name, bytes] of [
    ['a.tar', tarOf({ path: 'fine', data }, { path: 'a/../../out', data })],
    ['b.zip', zipSync({ '../out': data })],
    ['c.zip', zipSync({ '..\\out': data })],
  ])
    await expect(extract(rig, name, bytes)).rejects.toMatchObject({ code: 'bad-archive' });
  expect(rig.files()).toEqual(['a.tar', 'b.zip', 'c.zip']);
});

test('links, devices and absolute paths stay inside, and the archive is then kept', async ({ rig }) => {
  const outside = join(rig.root, 'outside');
  mkdirSync(outside);
  writeFileSync(join(outside, 'private'), 'private');
  const bytes = tarOf(
    symlink('absolute', outside),
    { path: 'absolute/planted', data: 'x' },
    symlink('up', '../../outside'),
    symlink('d/top', '..'),
    symlink('d/chain', 'top/..'),
    symlink('d/top/through', '../..'),
    { path: 'hard', type: 'Link', linkpath: join(outside, 'private') },
    { path: 'hard2', type: 'Link', linkpath: '../../outside/private' },
    { path: 'hard3', type: 'Link', linkpath: 'up/private' },
    { path: 'device', type: 'CharacterDevice' },
    { path: 'pipe', type: 'FIFO' },
    { path: '/rooted', data: 'x', mode: 0o6755 },
  );
  const { folder, leftOut } = await extract(rig, 'a.tar', bytes, { deletable: ['a.tar'] });
  expect(describeTree(folder)).toEqual({
    absolute: 'folder',
    'absolute/planted': 'x',
    d: 'folder',
    'd/top': 'folder',
    'd/top/through': '-> ../..',
    'd/chain': '-> .',
    rooted: 'x (runs)',
  });
  expect(leftOut).toBe(8);
  expect(statSync(join(folder, 'rooted')).mode & 0o7000).toBe(0);
  expect(describeTree(outside)).toEqual({ private: 'private' });
  expect(rig.files()).toEqual(['a', 'a.tar']);
});

test('nothing is overwritten, and what a crash left is cleared', async ({ rig }) => {
  mkdirSync(rig.path('v1.2'));
  writeFileSync(rig.path('v1.2 (1)'), 'mine');
  mkdirSync(rig.path('.sluice-tmp-v1.2/stale'), { recursive: true });
  await extract(rig, 'v1.2.tar', tarOf({ path: 'a.txt', data: '1' }, { path: 'a.txt', data: '2' }), {
    deletable: ['v1.2.tar'],
  });
  expect(describeTree(rig.dir)).toEqual({
    'v1.2': 'folder',
    'v1.2 (1)': 'mine',
    'v1.2 (2)': 'folder',
    'v1.2 (2)/a.txt': '1',
    'v1.2 (2)/a (1).txt': '2',
  });
});

function zipClaiming(size) {
  const bytes = Buffer.from(zipSync({ zeros: new Uint8Array(4 * MiB) }));
  bytes.writeUInt32LE(size, 22);
  bytes.writeUInt32LE(size, bytes.indexOf('PK\x01\x02') + 24);
  return bytes;
}

test('the expansion limit holds, and a file cannot be larger than it says', async ({ rig }) => {
  const overLimit = { code: 'limit-exceeded' };
  await expect(extract(rig, 'a.zip', zipClaiming(2 * GiB))).rejects.toMatchObject(overLimit);
  await expect(extract(rig, 'b.tgz', gzipSync(tarOf({ path: 'big', size: 2 * GiB })))).rejects.toMatchObject(overLimit);
  await expect(extract(rig, 'c.zip', zipClaiming(10))).rejects.toMatchObject({ code: 'bad-archive' });
  expect(rig.files()).toEqual(['a.zip', 'b.tgz', 'c.zip']);
});

test('too little space is found before writing', async ({ rig, skip }) => {
  mountTmpfs(rig, 'size=1m', skip);
  await expect(extract(rig, 'a.zip', zipClaiming(4 * MiB))).rejects.toThrow(/Not enough disk space/);
  expect(rig.files()).toEqual(['a.zip']);
});

test('the folder has no name until it is whole, and cancelling leaves nothing', async ({ rig }) => {
  const stop = new AbortController();
  let during: string[] = [];
  function onProgress() {
    during = readdirSync(rig.dir).sort();
    stop.abort();
  }
  await expect(extract(rig, 'a.zip', zipClaiming(4 * MiB), { signal: stop.signal, onProgress })).rejects.toThrow(
    /abort/,
  );
  expect(during).toEqual(['.sluice-tmp-a', 'a.zip']);
  expect(rig.files()).toEqual(['a.zip']);
});

test('names are made legal for Windows', () => {
  expect(segmentsOf('C:\\.git\\con\\a:stream. ', 'win32')).toEqual(['.git', '_con', 'a_stream']);
  expect(segmentsOf('.. /x', 'win32')).toEqual(['.._', 'x']);
});

test('parts are known by their names', () => {
  const numbers = (...names) => names.map((name) => archivePart(name)?.number);
  expect(numbers('a.rar', 'a.r00', 'a.r99', 'a.s00', 'a.part07.rar', 'a.7z.002')).toEqual([1, 2, 101, 102, 7, 2]);
  expect(archivePart('a.r00')?.set).toBe(archivePart('a.RAR')?.set);
  expect(numbers('a.docx', 'a.gz', 'a.001', 'zip')).toEqual([undefined, undefined, undefined, undefined]);
});

test('small files come out whole, however they lie in the zip', async ({ rig }) => {
  const names = Array.from({ length: 300 }, (_, index) => `${index}.txt`);
  const dataOf = (index) => Buffer.from(`${index} `.repeat(index * 2));
  const files = names.map((name, index) => [name, [dataOf(index), { level: index % 2 ? 0 : 6 }]]);
  const { folder } = await extract(rig, 'a.zip', zipSync(Object.fromEntries(files)));
  expect(names.filter((name, index) => !readFileSync(join(folder, name)).equals(dataOf(index)))).toEqual([]);
});

test.for([0, 6])('a small file of level %i is refused if its data or headers are wrong', async (level, { rig }) => {
  const whole = Buffer.from(zipSync({ a: Buffer.from('small '.repeat(50)) }, { level }));
  const listed = whole.indexOf('PK\x01\x02');
  const places = {
    signature: [0],
    method: [8],
    'one checksum': [14],
    'both checksums': [14, listed + 16],
    'both sizes': [22, listed + 24],
    data: [33],
  };
  for (const [fault, positions] of Object.entries(places)) {
    const bytes = Buffer.from(whole);
    for (const position of positions) bytes[position] ^= 8;
    await expect(extract(rig, 'a.zip', bytes), fault).rejects.toMatchObject({ code: 'bad-archive' });
  }
  expect(rig.files()).toEqual(['a.zip']);
});
