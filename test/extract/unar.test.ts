// unar is called directly, because extracting prefers a 7-Zip that has the RAR decoder.
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { expect } from 'vitest';
import { Allowance } from '../../main/extract/allowance.ts';
import { FolderWriter } from '../../main/extract/folder-writer.ts';
import { readWithUnar } from '../../main/extract/readers/unar.ts';
import { test } from '../support/rig-test.ts';
import { FIXTURES } from './archives.ts';
import { encryptedRar } from './rar.ts';

const NAMES_7_ZIP = /7-Zip from 7-zip\.org/;
const sample = (name) => readFileSync(`${FIXTURES}/${name}.rar`);

/** Gives the number of files. */
async function read(rig, bytes, password = undefined) {
  const [path, size, { signal }] = [rig.path('a.rar'), bytes.length, new AbortController()];
  writeFileSync(path, bytes);
  const writer = new FolderWriter(mkdtempSync(rig.path('out')), new Allowance(size, rig.dir, Infinity), signal);
  const reading = { parts: [{ path, size }], scheme: 'rar', size, password, signal, onProgress() {} };
  await readWithUnar(reading, writer).finally(() => writer.close());
  return writer.files;
}

test.for([
  ['links', 'testdir\\test.txt'],
  ['solid', 'test3.bin'],
])('%s.rar is refused when a later header is cut or damaged', async ([name, entry], { rig }) => {
  const bytes = sample(name);
  const at = bytes.indexOf(entry);
  expect(at).toBeGreaterThan(100);
  await expect(read(rig, bytes.subarray(0, at))).rejects.toThrow(NAMES_7_ZIP);
  await expect(read(rig, bytes.subarray(0, 12))).rejects.toThrow(NAMES_7_ZIP);
  bytes[at] ^= 1;
  await expect(read(rig, bytes)).rejects.toThrow(NAMES_7_ZIP);
});

test('a RAR 5 with hidden names is refused without its end', async ({ rig }) => {
  const bytes = encryptedRar('note.txt', 'text', 's3cret', { hidesNames: true });
  expect(await read(rig, bytes, 's3cret')).toBe(1);
  await expect(read(rig, bytes.subarray(0, -32), 's3cret')).rejects.toThrow(NAMES_7_ZIP);
});

test('a BLAKE2 checksum, which unar skips, lets no damage through', async ({ rig }) => {
  await expect(read(rig, sample('blake2'))).rejects.toMatchObject({
    code: 'unsupported',
    message: expect.stringMatching(NAMES_7_ZIP),
  });
});

test('a valid archive comes out whole, or the error names the program that can extract it', async ({ rig }) => {
  // Debian's unar fails on it.
  const outcome = await read(rig, sample('beyond-unar')).catch((error) => error.message);
  expect(String(outcome)).toMatch(new RegExp(`^7$|${NAMES_7_ZIP.source}`));
});
