import { createHash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { folderFilter } from '../../main/providers/folder-filter.ts';
import { htmlItems } from '../../main/providers/web-folder/html-index.ts';
import { isIndexPage } from '../../main/providers/web-folder/sniff.ts';
import { test as serviceTest } from '../service/service-test.ts';
import { test } from '../support/rig-test.ts';
import { mockBucket, serve } from './mocks.ts';
import { AWKWARD, nginxWith, readTree, treeOf, writeTree } from './trees.ts';

const hash = (algorithm, text) => createHash(algorithm).update(text).digest('hex');
const failures = ({ events }) =>
  Object.fromEntries(events.filter(({ error }) => error).map(({ name, error }) => [name, error.code]));
const index = (...links) => `<title>Index of /pub</title>${links.map((href) => `<a href="${href}">x</a>`).join('\n')}`;

test('a second run fetches what is missing or changed, and replaces only what Sluice saved', async ({ rig }) => {
  const nginx = await nginxWith(rig, { same: 'old', gone: 'old', changed: 'old', edited: 'old', theirs: 'old' });
  writeTree(rig.path('pub'), { theirs: 'mine' });
  await rig.get(['-r', nginx.link]);
  rmSync(rig.path('pub/gone'));
  // An edit that keeps the size, and a change that no index shows.
  writeTree(rig.path('pub'), { edited: 'own' }, 1e9 + 60);
  writeTree(nginx.pub, { changed: 'new', edited: 'new', theirs: 'new' }, 1e9 + 1);
  const fetchedBy = async () => {
    const before = nginx.log().length;
    expect((await rig.get(['-r', nginx.link])).code).toBe(0);
    const files = nginx
      .log()
      .slice(before)
      .filter(({ bytes, uri }) => bytes > 0 && !uri.endsWith('/'));
    return files.map(({ uri }) => uri.slice(5)).sort();
  };
  expect(await fetchedBy()).toEqual(['changed', 'edited', 'gone', 'theirs']);
  expect(await fetchedBy()).toEqual([]);
  expect(readTree(rig.path('pub'))).toEqual({
    ...{ same: 'old', gone: 'old', changed: 'new' },
    ...{ edited: 'own', 'edited (1)': 'new', theirs: 'mine', 'theirs (1)': 'new' },
  });
});

test('a second run says which files were unchanged, and counts them as completed in JSON', async ({ rig }) => {
  const nginx = await nginxWith(rig, { same: 'old', changed: 'old' });
  await rig.get(['-r', nginx.link]);
  writeTree(nginx.pub, { changed: 'new' }, 1e9 + 1);
  const { code, stdout, stderr } = await rig.sluice(['get', '--dir', rig.dir, '-r', nginx.link]).done;
  expect(stdout.trim().split('\n').sort()).toEqual([
    `Saved ${rig.path('pub/changed')} (3 B)`,
    `Unchanged ${rig.path('pub/same')} (3 B)`,
  ]);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '1 saved, 1 unchanged, 0 failed\n' });

  const { events } = await rig.get(['-r', nginx.link]);
  const subject = { id: expect.any(String), url: `${nginx.link}same`, name: 'same' };
  expect(events.filter(({ name, event }) => name === 'same' && event !== 'progress')).toEqual([
    { event: 'started', ...subject },
    { event: 'note', ...subject, message: 'It was already there, unchanged.' },
    { event: 'completed', ...subject, path: rig.path('pub/same'), size: 3 },
  ]);
  expect(events.at(-1)).toEqual({ event: 'summary', completed: 2, failed: 0, paused: 0 });
});

test('a folder of the same name from elsewhere replaces nothing', async ({ rig }) => {
  const nginx = await nginxWith(rig, { a: 'first', 'pub/a': 'second' });
  await rig.get(['-r', nginx.link, '--depth', '1']);
  await rig.get(['-r', `${nginx.link}pub/`]);
  expect(readTree(rig.path('pub'))).toEqual({ a: 'first', 'a (1)': 'second' });
});

test('listed checksums verify files although a filter leaves the lists out, and a bad update keeps the old file', async ({
  rig,
}) => {
  const sums = (good) => `${hash('sha256', good)}  good.iso\n${hash('sha256', 'other')} *./sub/bad.iso\n`;
  const nginx = await nginxWith(rig, {
    ...{ 'good.iso': 'good', 'sub/bad.iso': 'bad', SHA256SUMS: sums('good') },
    ...{ 'sub/own.iso': 'own', 'sub/own.iso.md5': hash('md5', 'other') },
  });
  const get = () => rig.get(['-r', '--include', '*.iso', nginx.link]);
  expect(failures(await get())).toEqual({ 'bad.iso': 'checksum-mismatch', 'own.iso': 'checksum-mismatch' });
  writeTree(nginx.pub, { 'good.iso': 'torn', SHA256SUMS: sums('newer') }, 2e9);
  expect(Object.values(failures(await get()))).toHaveLength(3);
  expect(readTree(rig.path('pub'))['good.iso']).toBe('good');
  writeTree(nginx.pub, { 'good.iso': 'newer' }, 2e9 + 9);
  await get();
  const saved = Object.entries(readTree(rig.path('pub'))).filter(([path]) => !path.includes('.part'));
  expect(saved).toEqual([['good.iso', 'newer']]);
});

test('nothing outside the folder is asked for, and the headers go with every request', async ({ rig }) => {
  const elsewhere = await serve(rig, () => ({ body: 'elsewhere' }));
  const ways = [
    '../',
    '/top',
    '%2e%2e/x',
    '..%2Fx',
    '..%5Cx',
    '..;/',
    '/pub2/x',
    '?C=N;O=D',
    `${elsewhere.origin}/pub/x`,
  ];
  const redirects = {
    '/pub/up/': '/',
    '/pub/away/': `${elsewhere.origin}/pub/`,
    '/pub/f': '/pub/..%2Ftop',
    '/pub/latest': '/pub/a',
  };
  const site = await serve(rig, ({ pathname }) => {
    if (redirects[pathname]) return { status: 302, headers: { location: redirects[pathname] } };
    return pathname === '/pub/'
      ? { type: 'text/html', body: index(...ways, 'a?view', 'a', 'up/', 'away/', 'f', 'latest') }
      : { body: 'a' };
  });
  const result = await rig.get(['-r', '-H', 'X-Key: 1', '--cookie', 'c=2', `${site.origin}/pub/`]);
  expect(failures(result)).toEqual({ up: 'bad-redirect', away: 'bad-redirect', f: 'bad-redirect' });
  expect(readTree(rig.path('pub'))).toEqual({ a: 'a', latest: 'a' });
  expect(elsewhere.requests).toEqual([]);
  expect(new Set(site.requests.map(({ url }) => url))).toEqual(new Set(['/pub/', '/pub/a', ...Object.keys(redirects)]));
  for (const { headers } of site.requests) expect(headers).toMatchObject({ 'x-key': '1', cookie: 'c=2' });
});

test('a listed file may come from a mirror, which gets no credentials, and may begin with a dot', async ({ rig }) => {
  const mirror = await serve(rig, () => ({ body: 'mirrored' }));
  const site = await serve(rig, ({ pathname }) => {
    if (pathname === '/pub/') return { type: 'text/html', body: index('a.iso', '.zarray') };
    if (pathname === '/pub/.zarray') return { body: '{}' };
    return { status: 302, headers: { location: `${mirror.origin}/cd/a.iso` } };
  });
  await rig.get(['-r', '--cookie', 'c=2', `${site.origin}/pub/`]);
  expect(readTree(rig.path('pub'))).toEqual({ 'a.iso': 'mirrored', '.zarray': '{}' });
  expect(mirror.requests.map(({ headers }) => headers.cookie)).toEqual([undefined]);
});

test('a plain get saves the page with a hint, and --recursive asks for a plain file once', async ({ rig }) => {
  const nginx = await nginxWith(rig, treeOf('a.txt'));
  const { events } = await rig.get([nginx.link]);
  expect(events.find(({ event }) => event === 'note').message).toContain('--recursive');
  await rig.get(['-r', `${nginx.link}a.txt`]);
  expect(Object.values(readTree(rig.dir)).sort()).toEqual([expect.stringContaining('Index of'), 'the bytes of a.txt']);
  expect(nginx.log().map(({ uri }) => uri)).toEqual(['/pub/', '/pub/a.txt']);
  expect(failures(await rig.get(['-r', `${nginx.link}none/`]))).toEqual({ none: 'not-found' });
  expect((await rig.get(['--depth', '1', nginx.link])).code).toBe(2);
});

test.for([
  { version: 2, root: '/', path: '/data set/' },
  { version: 2, root: '/bucket/', path: '/bucket?prefix=data%20set/' },
  { version: 1, root: '/bucket/', path: '/bucket/data set' },
  { version: 1, root: '/', path: '/?prefix=data%20set/', isPlain: true },
])('a bucket is read to its last page: %o', async ({ path, ...style }, { rig }) => {
  const objects = Object.fromEntries(Object.entries(AWKWARD).map(([key, text]) => [`data set/${key}`, text]));
  const others = { ...treeOf('data set/../out', 'data set 2/x', 'top'), 'data set/': '' };
  const store = await serve(rig, mockBucket({ ...objects, ...others }, style));
  expect((await rig.get(['-r', store.origin + path])).code).toBe(0);
  store.requests.length = 0;
  expect((await rig.get(['-r', store.origin + path])).code).toBe(0);
  expect(rig.files()).toEqual(['data set']);
  expect(readTree(rig.path('data set'))).toEqual(AWKWARD);
  expect(store.requests.filter(({ url }) => /set\/[^?]/.test(url))).toEqual([]);
});

serviceTest('add takes chosen paths, and they still hold when a subfolder is tried again', async ({ world }) => {
  let isOpen = false;
  const cleanUps = [];
  const site = await serve({ defer: (step) => cleanUps.push(step) }, ({ pathname }) => {
    if (pathname === '/pub/sub/' && !isOpen) return { status: 403 };
    return pathname.endsWith('/')
      ? { type: 'text/html', body: index('a', 'b', ...(pathname === '/pub/' ? ['sub/', 'no/'] : [])) }
      : { body: pathname };
  });
  const app = await world.start();
  const id = await app.add(`${site.origin}/pub/`, { recursive: { only: ['a', 'sub/b'] } });
  await app.until(id, 'failed');
  isOpen = true;
  await app.call('retry', { ids: [id] });
  await app.until(id, 'completed');
  expect(readTree(join(world.dir, 'pub'))).toEqual({ a: '/pub/a', 'sub/b': '/pub/sub/b' });
  expect(site.requests.map(({ url }) => url)).not.toContain('/pub/no/');
  await cleanUps[0]();
});

test.for([
  [{ include: ['*.iso'] }, 'a.iso d/b.iso d/e/c.iso'],
  [{ include: ['d/*.iso', 'x (1).*'] }, 'd/b.iso x (1).txt'],
  [{ include: ['/*.{iso,txt}'] }, 'a.iso x (1).txt'],
  [{ include: ['d'], exclude: ['e/'] }, 'd/b.iso'],
  [{ exclude: ['.*', '**/e/**'] }, 'a.iso d/b.iso x (1).txt'],
  [{ depth: 2, only: ['d'] }, 'd/b.iso'],
])('the filter %o', ([options, wanted]: [object, string]) => {
  const wants = folderFilter(options);
  const paths = ['a.iso', 'd/b.iso', 'd/e/c.iso', '.git/x', 'x (1).txt'];
  expect(paths.filter((path) => wants({ remote: path.split('/'), saved: path.split('/') }, false)).join(' ')).toBe(
    wanted,
  );
});

test.for([
  [
    'IIS',
    '<title>host - /pub/</title><pre><A HREF="/">[To Parent Directory]</A><br><br> 1/2/2020  3:04 PM  &lt;dir&gt; <A HREF="/pub/d/">d</A><br> 1/2/2020  3:04 PM  2048 <A HREF="/pub/f">f</A><br></pre>',
  ],
  [
    'Caddy',
    '<title>/pub/</title><table><tr><td><a href="./d/">d/</a><td>&mdash;<tr><td><a href="./f">f</a><td data-size="2048">2 KiB</table>',
  ],
  [
    'Apache',
    '<h1>Index of /pub</h1><pre><a href="d/">d/</a> 2020-01-02 03:04  -\n<a href="f">f</a> 2020-01-02 03:04  2.0K\n</pre>',
  ],
])('an index in the layout of %s gives names and sizes', ([, html]) => {
  expect(isIndexPage(html)).toBe(true);
  expect(htmlItems(html, new URL('http://host/pub/'))).toMatchObject([
    { name: 'd', isFolder: true, size: undefined },
    { name: 'f', isFolder: false, size: 2048 },
  ]);
});
