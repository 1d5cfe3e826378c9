import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { KiB, MiB } from '../../common/limits.ts';
import { hashOf, hashOfFile, seededContent } from '../support/content.ts';
import { assertExit, assertFolder, assertResumed, assertSaved, eventsOf } from '../support/outcomes.ts';
import { redirect, routes, serveFile } from '../support/reply.ts';
import type { Rig } from '../support/rig.ts';
import { test } from '../support/rig-test.ts';
import { FILE, PACED, SMALL_FILE } from '../support/samples.ts';

const asLatin1 = (text: string) => Buffer.from(text).toString('latin1');
const named = (disposition: string) => serveFile(SMALL_FILE, { headers: { 'content-disposition': disposition } });

/** One run for the whole list, as starting a process costs more than these downloads. */
async function savedNames(rig: Rig, dispositions: string[]): Promise<string[]> {
  const server = await rig.serve((request) => named(dispositions[Number(request.path.split('/')[1])])(request));
  const urls = dispositions.map((_, index) => server.url(`/${index}/fallback.bin`));
  const result = await rig.get(urls);
  assertExit(result, 0);
  const completed = eventsOf(result, 'completed');
  const names = urls.map((url) => String(completed.find((event) => event.url === url)?.name));
  await assertFolder(rig, Object.fromEntries(names.map((name) => [name, SMALL_FILE])));
  return names;
}

test('Content-Disposition is read as leniently as a browser reads it', async ({ rig }) => {
  const cases = [
    ['attachment; filename="plain.txt"', 'plain.txt'],
    ['inline; FileName = spaced out.txt', 'spaced out.txt'],
    ['attachment;; filename="semi;colon.txt";', 'semi;colon.txt'],
    ['filename=no-type.txt', 'no-type.txt'],
    ['attachment; filename="unclosed.txt', 'unclosed.txt'],
    [`attachment; filename*=UTF-8''%E2%82%AC.txt; filename="euro.txt"`, '€.txt'],
    [`attachment; filename*=iso-8859-1'de'gr%FC%DF.txt`, 'grüß.txt'],
    [asLatin1('attachment; filename="報告.txt"'), '報告.txt'],
    ['attachment; filename="d\xe9j\xe0.txt"', 'déjà.txt'],
    ['attachment; filename="%D1%84%D0%B0%D0%B9%D0%BB.txt"', 'файл.txt'],
    ['attachment; filename="50% off.txt"', '50% off.txt'],
    ['attachment; filename="=?UTF-8?B?w6VyLnR4dA==?="', 'år.txt'],
    ['attachment; filename="=?ISO-8859-1?Q?se=F1or.txt?="', 'señor.txt'],
    ['attachment; filename=""', 'fallback.bin'],
  ];
  const dispositions = cases.map(([disposition]) => disposition);
  expect(await savedNames(rig, dispositions)).toEqual(cases.map(([, name]) => name));
});

test('a hostile name stays in the folder and is legal on every system', async ({ rig }) => {
  const hostile = [
    '../up.txt',
    join(rig.root, 'absolute.txt'),
    '..\\back.txt',
    '..',
    'CON',
    'nul.txt',
    'a<b>:c|d?*.txt',
  ];
  hostile.push('dot. ', 'line\nbreak\0.txt', '\x1b[2Jclear.txt', 'photo\u202egpj.exe');
  const dispositions = hostile.map((name) => `attachment; filename*=UTF-8''${encodeURIComponent(name)}`);
  for (const name of await savedNames(rig, dispositions)) {
    expect(name).not.toMatch(/[<>:"/\\|?*\p{Cc}\u202e]|[. ]$|^(con|nul)(\.|$)/iu);
  }
  expect(readdirSync(rig.root).sort()).toEqual(['downloads', 'profile']);
});

test('a name that is too long keeps its extension and leaves room for the sidecar and a number', async ({ rig }) => {
  const headers = { 'content-disposition': asLatin1(`attachment; filename="${'長'.repeat(200)}.tar.gz"`) };
  const server = await rig.serve(serveFile(FILE, { headers }));
  assertExit(await rig.get([server.url('/one')]), 0);
  await rig.leaveUnfinished(server);
  assertExit(await rig.get([server.url()]), 0);
  assertResumed(server, FILE);
  expect(rig.files()).toEqual(Array(2).fill(expect.stringMatching(/^長+( \(1\))?\.tar\.gz$/)));
});

test("without Content-Disposition the name is the final URL's, else `download` and the type", async ({ rig }) => {
  const server = await rig.serve(
    routes({
      '/latest': () => redirect('/v2/my%20app.zip?token=1'),
      '/v2/my%20app.zip': serveFile(SMALL_FILE),
      '/': serveFile(SMALL_FILE, { headers: { 'content-type': 'application/pdf; q=1' } }),
    }),
  );
  assertExit(await rig.get([server.url('/latest'), server.url('/')]), 0);
  await assertFolder(rig, { 'my app.zip': SMALL_FILE, 'download.pdf': SMALL_FILE });
});

test("a script's extension follows the type, and a redirect to a hash keeps the link's name", async ({ rig }) => {
  const blob = `/blobs/${hashOf(SMALL_FILE)}`;
  const zip = serveFile(SMALL_FILE, { headers: { 'content-type': 'application/zip' } });
  const server = await rig.serve(routes({ '/model.pt': () => redirect(blob), [blob]: zip, '/get.php': zip }));
  assertExit(await rig.get([server.url('/model.pt'), server.url('/get.php?id=3')]), 0);
  await assertFolder(rig, { 'model.pt': SMALL_FILE, 'get.zip': SMALL_FILE });
});

test("--out overrides the server's name", async ({ rig }) => {
  const server = await rig.serve(named('attachment; filename=theirs.txt'));
  await assertSaved(rig, await rig.get([server.url(), '--out', 'mine.txt']), SMALL_FILE, 'mine.txt');
});

test('links that share a name each get a file of their own', async ({ rig }) => {
  const files = Array.from({ length: 12 }, (_, index) => seededContent(index % 4 ? KiB : 2 * MiB, index));
  const server = await rig.serve((request) => serveFile(files[Number(request.path.split('/')[1])], PACED)(request));
  assertExit(await rig.get([...files.map((_, index) => server.url(`/${index}/same.bin`)), '--parallel', '12']), 0);
  const saved = await Promise.all(rig.files().map((name) => hashOfFile(rig.path(name))));
  expect(saved.sort()).toEqual(files.map((file) => hashOf(file)).sort());
});
