import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expect } from 'vitest';
import { extractArchive } from '../../main/extract/extract.ts';
import { test } from '../support/rig-test.ts';
import { describeTree, FIXTURES, makeTree, run, SEVEN_ZIP } from './archives.ts';
import { encryptedRar, withOldNumbering } from './rar.ts';

const extract = (rig, name, more = {}) =>
  extractArchive({ dir: rig.dir, name, signal: new AbortController().signal, onProgress() {}, ...more });

const zip =
  (...flags) =>
  (path) => ['zip', '-ry', ...flags, path, '.'];
const seven =
  (...flags) =>
  (path) => [SEVEN_ZIP, 'a', '-snl', ...flags, path, '.'];
const tar =
  (...flags) =>
  (path) => ['tar', ...flags, '-cf', path, '.'];

const FORMATS = [
  ['zip', 'a.zip', zip()],
  ['Zip64', 'a.zip', zip('-fz')],
  ['Deflate64 zip', 'a.zip', seven('-mm=deflate64')],
  ['bzip2 zip', 'a.zip', seven('-mm=bzip2')],
  ['ZipCrypto', 'a.zip', zip('-P', 'secret'), 'secret'],
  ['AES zip', 'a.zip', seven('-mem=AES256', '-psecret'), 'secret'],
  ['.z01 set', 'a.zip', zip('-s', '64k')],
  ['.zip.001 set', 'a.zip', seven('-v64k')],
  ['7z', 'a.7z', seven()],
  ['encrypted 7z', 'a.7z', seven('-ppä ss'), 'pä ss'],
  ['7z with hidden names', 'a.7z', seven('-psecret', '-mhe'), 'secret'],
  ['.7z.001 set', 'a.7z', seven('-v64k')],
  ['tar', 'a.tar', tar()],
  ['pax tar.gz', 'a.tar.gz', tar('--format=pax', '-z')],
  ['tar.bz2', 'a.tar.bz2', tar('-j')],
  ['tar.xz', 'a.txz', tar('-J')],
  ['tar.zst', 'a.tar.zst', tar('--zstd')],
];

function flipByte(path, at) {
  const bytes = readFileSync(path);
  bytes[at] ^= 1;
  writeFileSync(path, bytes);
}

for (const [format, file, command, password] of FORMATS) {
  test(`${format} comes out whole, or not at all`, async ({ rig }) => {
    const tree = makeTree(rig.root);
    run(tree, ...command(rig.path(file)));
    const parts = rig.files();
    const [first, last] = [parts[0], parts.at(-1)];
    async function expectRefusal(code, more = { password }) {
      const before = rig.files();
      await expect(extract(rig, first, more)).rejects.toMatchObject({ code: expect.stringMatching(code) });
      expect(rig.files()).toEqual(before);
    }

    let progress = 0;
    const { folder } = await extract(rig, last, { password, onProgress: (fraction) => (progress = fraction) });
    expect(folder).toBe(rig.path('a'));
    expect(describeTree(folder)).toEqual(describeTree(tree));
    expect(progress).toBe(1);

    if (password) {
      await expectRefusal('password-needed', {});
      await expectRefusal('password-needed', { password: 'wrong' });
    }
    // A plain tar has no checksum of its files.
    if (format !== 'tar') {
      flipByte(rig.path(first), 50_000);
      await expectRefusal(password ? /bad-archive|password-needed/ : 'bad-archive');
      flipByte(rig.path(first), 50_000);
    }
    if (parts.length > 1) rmSync(rig.path(last));
    else writeFileSync(rig.path(first), readFileSync(rig.path(first)).subarray(0, 100_352));
    await expectRefusal('bad-archive');
  });
}

const DOCUMENT = 'test text document\r\n';

test.for([
  ['links', { 'test.txt': DOCUMENT, testlink: '-> test.txt', 'testdir/test.txt': DOCUMENT, testemptydir: 'folder' }],
  ['symlink', { 'file.txt': '1234\n', 'symlink.txt': '-> file.txt', dirlink: '-> dir' }],
  ['hardlink', { 'file.txt': '1234\n', 'hardlink.txt': '1234\n' }],
  ['solid', { 'test1.bin': 'b0ee823da852a3d713823eb5d04760bb', 'test4.bin': '067610695188b994e2dec3b4543e62e6' }],
])('RAR: %s', async ([name, expected], { rig }) => {
  copyFileSync(`${FIXTURES}/${name}.rar`, rig.path('a.rar'));
  expect(describeTree((await extract(rig, 'a.rar')).folder)).toMatchObject(expected);
});

test('RAR volumes need every part', async ({ rig }) => {
  const parts = readdirSync(FIXTURES).filter((name) => name.startsWith('volumes'));
  for (const name of parts) copyFileSync(`${FIXTURES}/${name}`, rig.path(name));
  expect(await extract(rig, parts[1])).toMatchObject({ folder: rig.path('volumes'), files: 1, size: 20_111 });
  rmSync(rig.path(parts[2]));
  await expect(extract(rig, parts[0])).rejects.toMatchObject({ code: 'bad-archive' });
  rmSync(rig.path(parts[0]));
  await expect(extract(rig, parts[1])).rejects.toThrow('Part 1 of the archive is missing.');
});

test('a RAR with a bad checksum is refused, and an encrypted one asks for its password', async ({ rig }) => {
  copyFileSync(`${FIXTURES}/stored.rar`, rig.path('a.rar'));
  flipByte(rig.path('a.rar'), readFileSync(rig.path('a.rar')).indexOf('hello lib'));
  await expect(extract(rig, 'a.rar')).rejects.toMatchObject({ code: 'bad-archive' });
  copyFileSync(`${FIXTURES}/encrypted.rar`, rig.path('b.rar'));
  for (const password of [undefined, 'wrong'])
    await expect(extract(rig, 'b.rar', { password })).rejects.toMatchObject({ code: 'password-needed' });
  expect(rig.files()).toEqual(['a.rar', 'b.rar']);
});

test.for([false, true])('an encrypted RAR 5 needs its password (hidden names: %s)', async (hidesNames, { rig }) => {
  writeFileSync(rig.path('a.rar'), encryptedRar('note.txt', DOCUMENT, 's3cret', { hidesNames }));
  for (const password of [undefined, 'wrong'])
    await expect(extract(rig, 'a.rar', { password })).rejects.toMatchObject({ code: 'password-needed' });
  expect(describeTree((await extract(rig, 'a.rar', { password: 's3cret' })).folder)).toEqual({ 'note.txt': DOCUMENT });
});

test('a .r00 set is read from its .rar', async ({ rig }) => {
  for (const [index, name] of ['a.rar', 'a.r00', 'a.r01'].entries())
    writeFileSync(rig.path(name), withOldNumbering(readFileSync(`${FIXTURES}/volumes.part${index + 1}.rar`)));
  expect(await extract(rig, 'a.r01')).toMatchObject({ folder: rig.path('a'), size: 20_111 });
});
