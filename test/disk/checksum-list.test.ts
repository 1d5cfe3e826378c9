import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { isChecksumListName, MAX_CHECKSUM_LIST_BYTES, parseChecksumList } from '../../main/files/checksum-list.ts';

const hash = (algorithm, text) => createHash(algorithm).update(text).digest('hex');
const A = hash('sha256', 'a');
const read = (text, name?) => Object.fromEntries(parseChecksumList(text, name));

test('knows checksum lists by their names', () => {
  const lists =
    'SHA256SUMS SHA512SUMS SHA1SUMS MD5SUMS sha256sum.txt SHASUMS256.txt SHA256SUMS.asc a.iso.sha256 a.sha512sum a.md5 a.sha256.txt CHECKSUM.SHA512 Fedora-40-CHECKSUM app_1.0_checksums.txt SHA256';
  const others = 'SHA256SUMS.gpg SHA256SUMS.sig sha256.c md5.h a.iso b2sums.txt blake3-checksums.txt checksum.py';
  expect(lists.split(' ').filter((name) => !isChecksumListName(name))).toEqual([]);
  expect(others.split(' ').filter(isChecksumListName)).toEqual([]);
});

test.each([['--text'], ['--binary'], ['--tag']])('reads what sha256sum %s writes', (flag) => {
  const dir = mkdtempSync(join(tmpdir(), 'sums-'));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  const names = ['plain', 'two  spaces', 'back\\slash', 'new\nline', 'a (1) = b', 'é', '*star'];
  for (const name of names) writeFileSync(join(dir, name), name);
  const output = execFileSync('sha256sum', [flag, ...names.map((name) => `./${name}`)], { cwd: dir });
  expect(read(output)).toEqual(Object.fromEntries(names.map((name) => [name, `sha256:${hash('sha256', name)}`])));
});

test.each([
  ['a byte order mark and CRLF', `\ufeff${A.toUpperCase()}  a\r\n`],
  ['UTF-16', Buffer.from(`\ufeff${A} *a\r\n`, 'utf16le')],
  ['one space', `${A} a`],
  ['OpenSSL', `SHA2-256(a)= ${A}`],
  ['several algorithms', `MD5 (a) = ${hash('md5', 'a')}\nSHA256 (a) = ${A}\nBLAKE2b (a) = ${hash('sha512', 'a')}`],
  [
    'a signed list',
    `-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n\n# a: 1 byte\n- ${A}  a\n-----BEGIN PGP SIGNATURE-----\n\n${A}\n-----END PGP SIGNATURE-----\n${A}  unsigned`,
  ],
])('reads %s', (_, text) => {
  expect(read(text)).toEqual({ a: `sha256:${A}` });
});

test('gives the only hash in NAME.sha256 to NAME, unless it names another file', () => {
  for (const text of [`${A}\n`, `${A}  -\n`, `${A}  /build/out/a.iso\n`]) {
    expect(read(text, 'a.iso.sha256')).toEqual({ 'a.iso': `sha256:${A}` });
  }
  expect(read(`${A}  b.iso`, 'a.iso.sha256')).toEqual({ 'b.iso': `sha256:${A}` });
});

test('finds nothing in a page or in hashes of another kind, and refuses a huge list', () => {
  expect(read('<html>Not found</html>')).toEqual({});
  expect(read(`${A}  a`, 'b3sums.txt')).toEqual({});
  expect(() => read(Buffer.alloc(MAX_CHECKSUM_LIST_BYTES + 1))).toThrow(/at most/);
});
