import { posix, win32 } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chooseName } from '../../main/engine/transports/http/choose-name.ts';
import { dispositionName } from '../../main/engine/transports/http/content-disposition.ts';
import { numberedName, safeName } from '../../main/files/names/file-name.ts';
import { SEEDED } from '../support/properties.ts';

const NASTY = [
  '..',
  '.',
  '/',
  '\\',
  ' ',
  '\0',
  '\n',
  ':',
  'CON',
  'nul',
  'COM1',
  'lpt¹',
  '.txt',
  '.tar.gz',
  '\u202e',
  '\ud800',
  '長'.repeat(90),
  'a'.repeat(240),
  '%2F',
  '%2e',
  '%',
  '"',
  ';',
];
const nastyText = fc
  .array(fc.oneof(fc.constantFrom(...NASTY), fc.string({ unit: 'binary', maxLength: 4 })))
  .map((parts) => parts.join(''));
const onTheWire = (text: string) => Buffer.from(text).toString('latin1');
const header = fc
  .array(
    fc.oneof(
      fc.constantFrom(
        'attachment',
        '; filename=',
        '; filename="',
        "; filename*=UTF-8''",
        "; filename*=bogus'x'",
        '; filename*0*=',
        '=?utf-8?B?',
        '=?x?Q?',
        '?=',
      ),
      nastyText.map(onTheWire),
    ),
  )
  .map((parts) => parts.join(''));

function expectLegal(name: string) {
  expect(name).toMatch(/^[^. ]/);
  expect(name).not.toMatch(/[\p{Cc}\p{Cs}<>:"/\\|?*\u202e]|[. ]$/u);
  expect(name).not.toMatch(/^(con|prn|aux|nul|(com|lpt)[\d¹²³]) *(\.|$)/i);
  expect(Buffer.byteLength(`${name}.part.decoded`)).toBeLessThanOrEqual(255);
  expect(posix.dirname(posix.join('/folder', name))).toBe('/folder');
  expect(win32.dirname(win32.join('C:\\folder', name))).toBe('C:\\folder');
}

test('any Content-Disposition and any path give a name that is legal everywhere and stays in the folder', async () => {
  const property = fc.asyncProperty(header, nastyText, async (disposition, path) => {
    const url = new URL('http://host/');
    url.pathname = path;
    expectLegal(await chooseName({ 'content-disposition': disposition, 'content-type': 'image/jpeg' }, url, url.href));
  });
  await fc.assert(property, { ...SEEDED, numRuns: 2000 });
});

test('numbered copies of a name are legal and distinct', () => {
  const property = fc.property(
    nastyText.map(safeName).filter(Boolean),
    fc.integer({ min: 1, max: 1e6 }),
    (name, copy) => {
      expectLegal(numberedName(name, copy));
      expect(numberedName(name, copy)).not.toBe(numberedName(name, copy + 1));
      expect(numberedName(name, 0)).toBe(name);
    },
  );
  fc.assert(property, SEEDED);
});

test('any name survives the standard encoding', () => {
  const property = fc.property(fc.string({ unit: 'grapheme', minLength: 1 }), (name) => {
    const encoded = encodeURIComponent(name).replaceAll("'", '%27');
    expect(dispositionName(`attachment; filename="x"; filename*=UTF-8''${encoded}`)).toBe(name);
  });
  fc.assert(property, SEEDED);
});

test.for([
  ['form-data; name="a; filename=wrong.txt"; filename="right.txt"', 'right.txt'],
  ['attachment; filename="a \\"b\\".txt"', 'a "b".txt'],
  ['attachment; filename*0="long"; filename*1="name.txt"', 'longname.txt'],
  ['attachment; filename="one.txt", attachment; filename="one.txt"', 'one.txt'],
  ['attachment; filename=\x80 price.txt', '€ price.txt'],
])('%s names %s', ([disposition, name]) => expect(dispositionName(disposition)).toBe(name));

const urlOf = (path: string) => new URL(path, 'http://host');
const nameFor = (path: string, type?: string, link = path) =>
  chooseName({ 'content-type': type }, urlOf(path), urlOf(link).href);

test.for([
  ['Invoice 12/2024.pdf', 'Invoice 12_2024.pdf'],
  ['AC\\DC.mp3', 'AC_DC.mp3'],
  ['../up.txt', '_up.txt'],
  ['/', 'get.zip'],
  ['LICENSE', 'LICENSE'],
  ['index.php', 'index.php'],
])('the stated name %s is saved as %s', async ([stated, name]) => {
  const headers = { 'content-disposition': `attachment; filename="${stated}"`, 'content-type': 'application/zip' };
  expect(await chooseName(headers, urlOf('/get.php'), 'http://host/get.php')).toBe(name);
});

test.for([
  ['/get.php?id=3', 'application/zip', 'get.zip'],
  ['/Fetch.ASPX', 'Application/PDF; q=1', 'Fetch.pdf'],
  ['/export.csv.php', 'text/csv', 'export.csv'],
  ['/log.cgi?day=1', 'text/plain', 'log.txt'],
  ['/download.html?id=3', 'application/x-zip-compressed', 'download.zip'],
  ['/photo', 'image/jpeg', 'photo.jpg'],
  ['/song', 'audio/mpeg', 'song.mp3'],
  ['/clip', 'video/quicktime', 'clip.mov'],
  ['/pdf/2401.12345v2', 'application/pdf', '2401.12345v2.pdf'],
  ['/o/trip%2Fbeach?alt=media', 'image/png', 'trip_beach.png'],
])('%s sent as %s is saved as %s', async ([path, type, name]) => expect(await nameFor(path, type)).toBe(name));

test.for([
  ['README', 'text/plain'],
  ['kubectl', 'application/octet-stream'],
  ['kubectl', 'application/x-msdownload'],
  ['kubectl', 'constructor'],
  ['kubectl', undefined],
  ['get.php', 'application/force-download'],
  ['source.php', 'text/plain'],
  ['source.pl', 'application/x-perl'],
  ['page.htm', 'application/xhtml+xml'],
  ['app.apk', 'application/zip'],
  ['disk1.001', 'application/zip'],
  ['disk1.7z', 'application/zip'],
])('%s sent as %s keeps its name', async ([name, type]) => expect(await nameFor(`/${name}`, type)).toBe(name));

const SHA1 = 'da39a3ee5e6b4b0d3255bfef95601890afd80709';

test.for([
  ['/model.bin', SHA1, 'model.bin'],
  ['/model.bin', `sha256:${SHA1}`, 'model.bin'],
  ['/model.bin', '123E4567-E89B-12D3-A456-426614174000?signature=1', 'model.bin'],
  ['/model.zip', `${SHA1}.zip`, 'model.zip'],
  ['/model', SHA1, 'model.zip'],
  ['/latest', `${SHA1}.tar.gz`, `${SHA1}.tar.gz`],
  ['/', SHA1, `${SHA1}.zip`],
  ['/latest.zip', '20240101.zip', '20240101.zip'],
])('%s, redirected to %s, is saved as %s', async ([link, target, name]) => {
  expect(await nameFor(`/blobs/${target}`, 'application/zip', link)).toBe(name);
});
