import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { CookieFile } from '../../main/net/credentials/cookie-file.ts';
import { redirect, routes, serveFile } from '../support/reply.ts';
import { SMALL_FILE } from '../support/samples.ts';
import { makeTempFolder, removeFolder } from '../support/temp-folder.ts';
import { makeFilm } from '../video/film.ts';
import { test } from './service-test.ts';

const film = await makeFilm(makeTempFolder());
afterAll(() => removeFolder(film.dir));

const cookie = (name, more = {}) => ({
  name,
  value: 'hush',
  domain: '127.0.0.1',
  hostOnly: true,
  path: '/',
  secure: false,
  ...more,
});

test("a browser's cookies go only where they say", () => {
  const file = CookieFile.fromBrowser([
    cookie('host', { domain: 'example.test' }),
    cookie('site', { domain: '.example.test', hostOnly: false }),
    cookie('secure', { domain: 'example.test', secure: true }),
    cookie('folder', { domain: 'example.test', path: '/files' }),
    cookie('expired', { domain: 'example.test', expirationDate: 1 }),
  ]);
  const namesFor = (url) => file.cookiesFor(new URL(url)).map((pair) => pair.split('=')[0]);
  expect(namesFor('https://example.test/files/a')).toEqual(['folder', 'host', 'site', 'secure']);
  expect(namesFor('http://example.test/filesystem')).toEqual(['host', 'site']);
  expect(namesFor('https://cdn.example.test/')).toEqual(['site']);
  expect(namesFor('https://notexample.test/')).toEqual([]);
});

test('each host on the way gets its own cookies, and the disk keeps none afterwards', async ({ world }) => {
  const server = await world.serve(
    routes({ '/get': () => redirect(`http://localhost:${server.port}/file`), '/file': serveFile(SMALL_FILE) }),
  );
  const app = await world.start();
  const browser = { cookies: [cookie('site'), cookie('cdn', { domain: 'localhost' })], pageUrl: 'file:///notes.html' };
  const { pageUrl } = await app.until(await app.add(server.url('/get'), { browser }), 'completed');
  expect(pageUrl).toBeUndefined();
  expect(server.requests.map(({ headers }) => headers.cookie)).toEqual(['site=hush', 'cdn=hush']);
  await app.close();
  const files = readdirSync(world.home, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const stored = files.map(({ parentPath, name }) => readFileSync(join(parentPath, name), 'utf8')).join();
  expect(stored).toContain('/get');
  expect(stored).not.toContain('hush');
});

test("a stream behind a login tells its qualities, and is saved under the page's title", async ({ world }) => {
  const server = await world.serve((request) =>
    request.headers.cookie === 'id=hush' ? film.serve()(request) : { status: 403 },
  );
  const app = await world.start();
  const [url, cookies] = [server.url('/master.m3u8'), [cookie('id')]];
  const { qualities } = await app.call('streamChoices', { url, cookies });
  expect(qualities.map(({ height }) => height)).toEqual([180, 90]);
  expect(await app.rows()).toEqual([]);
  const { ids } = await app.call('addFromBrowser', { links: [{ url, name: 'News24/7' }], cookies });
  const { name } = await app.until(ids[0], 'completed');
  expect(name).toBe('News24-7.mp4');
  await film.expectIn(join(world.dir, name));
});

test.for([
  [{ cookies: [cookie('id', { value: 'a\r\nx: y' })] }, /control characters/],
  [{ cookies: Array(1001).fill(cookie('id')) }, /1000/],
  [{ cookies: Array(100).fill(cookie('id', { value: 'x'.repeat(4000) })) }, /larger than/],
  [{ links: [{ url: 'file:///notes.txt' }] }, /only http and https/],
])('bad input from a browser is refused (%#)', async ([input, message], { world }) => {
  const app = await world.start();
  const server = await world.serve(serveFile(SMALL_FILE));
  const request = { links: [{ url: server.url() }], cookies: [], ...input };
  await expect(app.call('addFromBrowser', request)).rejects.toThrow(message);
  expect(await app.rows()).toEqual([]);
});
