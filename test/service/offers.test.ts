import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, vi } from 'vitest';
import { contentOf } from '../support/content.ts';
import { HUB_TOKEN, startHub } from '../support/hugging-face.ts';
import { wholeReply } from '../support/reply.ts';
import { waitFor } from '../support/wait-for.ts';
import { test } from './service-test.ts';

const WINDOW = { detectsVideo: true, offersFiles: true };
const PAGE = '<!doctype html><title>Papers</title><a href="a.pdf">The <b>first</b> paper</a>';

const reply = (text, type = 'text/html', headers = {}) =>
  wholeReply(contentOf(text), { headers: { 'content-type': type, ...headers } });
const index = (...names) =>
  reply(`<title>Index of /</title>${names.map((name) => `<a href="${name}">${name}</a>`).join('')}`);
const offered = (app, id) => app.until(id, ({ offer }) => offer !== undefined);
const settled = (app, id) => app.until(id, ({ status }) => ['completed', 'failed', 'paused'].includes(status));

async function filesOf(app, id) {
  for (const files = []; ; ) {
    const answer = await app.call('offeredFiles', { id, from: files.length });
    files.push(...answer.files);
    if (answer.isDone) return { files, problem: answer.problem };
  }
}

test('a page at a link that works once waits through "Resume all" and a restart, and is then saved', async ({
  world,
}) => {
  const server = await world.serve(({ index }) => (index === 0 ? reply(PAGE) : { status: 410 }));
  const first = await world.start();
  const id = await first.add(server.url('/papers'), WINDOW);
  expect(await offered(first, id)).toMatchObject({ status: 'paused', offer: 'page', problem: null });
  await first.call('resumeAll');
  await offered(first, id);
  await first.close();

  const app = await world.start();
  expect((await filesOf(app, id)).files).toEqual([{ id: server.url('/a.pdf'), title: 'The first paper' }]);
  await app.call('savePages', { ids: [id] });
  expect(await settled(app, id)).toMatchObject({ status: 'completed', name: 'papers.html' });
  expect(readFileSync(join(world.dir, 'papers.html'), 'utf8')).toBe(PAGE);
  expect(server.requests).toHaveLength(1);
  await waitFor('the copy to go', () => readdirSync(join(world.home, 'pages')).length === 0);
});

test("a page's files get it as referrer, and its login and headers only on its own site", async ({ world }) => {
  const other = await world.serve(() => reply('far', 'application/zip'));
  const html = `${PAGE}<a href="${other.url('/b.zip')}">B</a><a href="/logout">Out</a><a href="sftp://127.0.0.1/c.zip">C</a>`;
  const server = await world.serve(({ path }) =>
    path === '/a.pdf'
      ? reply('near', 'application/pdf')
      : reply(gzipSync(html), 'text/html', { 'content-encoding': 'gzip' }),
  );
  const app = await world.start();
  const link = server.url('/papers?key=1');
  const id = await app.add(link.replace('//', '//me:pw@'), { ...WINDOW, headers: { 'x-token': 't' } });
  await offered(app, id);
  const links = (await filesOf(app, id)).files.map((file) => file.id);
  expect(links).toEqual([server.url('/a.pdf'), other.url('/b.zip'), server.url('/logout')]);
  await expect(app.call('chooseFiles', { id, files: [other.url('/c')] })).rejects.toMatchObject({
    code: 'invalid-input',
  });

  const choose = () => app.call('chooseFiles', { id, files: links.slice(0, 2) });
  const { ids } = await Promise.any([choose(), choose()]);
  for (const one of ids) await app.until(one, 'completed');
  expect((await app.rows()).map(({ name, pageUrl }) => [name, pageUrl])).toEqual([
    ['a.pdf', link],
    ['b.zip', link],
  ]);
  expect(server.requests.at(-1).headers).toMatchObject({
    referer: link,
    'x-token': 't',
    authorization: 'Basic bWU6cHc=',
  });
  const { referer, authorization, 'x-token': token } = other.requests[0].headers;
  expect([referer, authorization, token]).toEqual([server.url('/'), undefined, undefined]);
});

test('a feed offers its enclosures with their sizes', async ({ world }) => {
  const feed = `<?xml version="1.0"?><rss><channel><link>https://example.com/</link><item><title>Pilot</title>
    <enclosure url="/1/default.mp3" length="5" type="audio/mpeg"/></item></channel></rss>`;
  const server = await world.serve(({ path }) =>
    path === '/feed.xml' ? reply(feed, 'text/xml') : reply('sound', 'audio/mpeg'),
  );
  const app = await world.start();
  const id = await app.add(server.url('/feed.xml'), WINDOW);
  expect((await offered(app, id)).offer).toBe('feed');
  expect((await filesOf(app, id)).files).toEqual([{ id: server.url('/1/default.mp3'), title: 'Pilot.mp3', size: 5 }]);
  await app.until((await app.call('chooseFiles', { id })).ids[0], 'completed');
  expect(readdirSync(world.dir)).toEqual(['Pilot.mp3']);
});

test("an index's chosen files become one folder, and a subfolder that cannot be listed is named", async ({ world }) => {
  const pages = {
    '/pub/': index('a.txt', 'b.txt', 'shut/', 'sub/'),
    '/pub/sub/': index('c.txt'),
    '/pub/shut/': { status: 403 },
  };
  const server = await world.serve(({ path }) => pages[path] ?? reply(path, 'text/plain'));
  const app = await world.start();
  const id = await app.add(server.url('/pub/'), WINDOW);
  expect((await offered(app, id)).offer).toBe('index');
  const { files, problem } = await filesOf(app, id);
  expect(files.map((file) => file.id)).toEqual(['a.txt', 'b.txt', 'sub/c.txt']);
  expect(problem.message).toMatch(/^shut is left out/);
  await app.call('chooseFiles', { id, files: ['b.txt', 'sub/c.txt'] });
  expect((await app.until(id, 'completed')).group).toMatchObject({ files: 2, completed: 2 });
  expect(readdirSync(join(world.dir, 'pub'), { recursive: true }).sort()).toEqual(['b.txt', 'sub', 'sub/c.txt']);
});

test.for([400, 405])(
  'a WebDAV folder that refuses GET with %i is offered, and has no page to save',
  async (status, { world }) => {
    const member = (href, type) =>
      `<response><href>${href}</href><propstat><prop><resourcetype>${type}</resourcetype></prop><status>HTTP/1.1 200 OK</status></propstat></response>`;
    const listing = `<multistatus xmlns="DAV:">${member('/dav/', '<collection/>')}${member('/dav/a.txt', '')}</multistatus>`;
    const server = await world.serve(({ method }) =>
      method === 'PROPFIND' ? { ...reply(listing, 'text/xml'), status: 207 } : { status },
    );
    const app = await world.start();
    const id = await app.add(server.url('/dav/'), WINDOW);
    expect((await offered(app, id)).offer).toBe('folder');
    expect((await filesOf(app, id)).files).toMatchObject([{ id: 'a.txt' }]);
    await expect(app.call('savePages', { ids: [id] })).rejects.toMatchObject({ code: 'wrong-state' });
  },
);

test("a repository's chosen files come from the commit that was listed", async ({ world, onTestFinished }) => {
  const hub = await startHub();
  onTestFinished(hub.close);
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv('HF_ENDPOINT', hub.server.url('/'));
  vi.stubEnv('HF_TOKEN', HUB_TOKEN);
  hub.commit('main', { 'config.json': '{}', 'model.bin': 'old' });
  const app = await world.start();
  const id = await app.add(hub.server.url('/org/repo'), WINDOW);
  expect((await offered(app, id)).offer).toBe('folder');
  expect((await filesOf(app, id)).files).toEqual([
    { id: 'config.json', size: 2 },
    { id: 'model.bin', size: 3 },
  ]);
  hub.commit('main', { 'model.bin': 'new' });
  await app.call('chooseFiles', { id, files: ['model.bin'] });
  const { name } = await app.until(id, 'completed');
  expect(readdirSync(join(world.dir, name))).toEqual(['model.bin']);
  expect(readFileSync(join(world.dir, name, 'model.bin'), 'utf8')).toBe('old');
});

test.for([
  ['a page, unless offers are asked for', '/papers', reply(PAGE), { detectsVideo: true }],
  ['a page that is given a name', '/papers', reply(PAGE), { ...WINDOW, name: 'papers.html' }],
  [
    'a page that is an attachment',
    '/papers',
    reply(PAGE, 'text/html', { 'content-disposition': 'attachment' }),
    WINDOW,
  ],
  ['a file that a script sends as HTML', '/get', reply('PK\x03\x04\0\0'), WINDOW],
  ['a feed without files', '/news.xml', reply('<rss><channel/></rss>', 'text/xml'), WINDOW],
  [
    'the file behind a waiting page',
    '/wait',
    reply('<html><meta http-equiv="refresh" content="0;url=/a.zip">'),
    WINDOW,
  ],
] as const)('%s is saved', async ([, link, first, options], { world }) => {
  const server = await world.serve(({ path }) => (path === link ? first : reply('zip', 'application/zip')));
  const app = await world.start();
  expect((await settled(app, await app.add(server.url(link), options))).status).toBe('completed');
});

test.for([
  ['a page in place of a file', '/setup.zip', 'web-page'],
  ['a redirect to a login', '/private', 'web-page'],
  ['a missing folder', '/gone/', 'not-found'],
])('%s keeps its error', async ([, link, code], { world }) => {
  const replies = { '/private': { status: 302, headers: { location: '/login' } }, '/gone/': { status: 404 } };
  const server = await world.serve(({ path }) => replies[path] ?? reply('<html><input type="password">'));
  const app = await world.start();
  expect(await settled(app, await app.add(server.url(link), WINDOW))).toMatchObject({
    status: 'failed',
    problem: { code },
  });
});
