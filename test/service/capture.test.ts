import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect } from 'vitest';
import { KiB } from '../../common/limits.ts';
import { findTaken } from '../../extension/background/find-taken.ts';
import { contentOf, hashOf, hashOfFile, seededContent } from '../support/content.ts';
import { LAST_MODIFIED, redirect, routes, serveFile, wholeReply } from '../support/reply.ts';
import { FILE, SAME_SIZE_FILE, SMALL_FILE } from '../support/samples.ts';
import { waitFor } from '../support/wait-for.ts';
import { test } from './service-test.ts';

const cookie = (value) => ({ name: 'id', value, domain: '127.0.0.1', hostOnly: true, path: '/', secure: false });
const seen = (content, url, more = {}) => ({
  url,
  name: 'report.zip',
  size: content.size,
  contentType: 'application/octet-stream',
  etag: `"${content.version}"`,
  lastModified: LAST_MODIFIED,
  cookies: [],
  ...more,
});
const NOTHING_KNOWN = { size: undefined, etag: undefined, lastModified: undefined };
const filesIn = (dir) => (existsSync(dir) ? readdirSync(dir) : []);
const bare = { etag: undefined, 'last-modified': undefined };
const unsized = { ...bare, 'content-length': undefined };
const notice = (text, headers) => () => wholeReply(contentOf(text), { headers: { ...bare, ...headers } });

async function expectFile(app, id, content) {
  await app.until(id, 'completed');
  expect(await hashOfFile(await app.pathOf(id))).toBe(hashOf(content));
}

test('a file behind a login is taken at once although the queue is held', async ({ world }) => {
  const server = await world.serve((request) =>
    request.headers.cookie === 'id=hush' ? serveFile(FILE)(request) : { status: 403 },
  );
  const app = await world.start();
  const hour = (hours) => `${String((new Date().getHours() + hours) % 24).padStart(2, '0')}:00`;
  await app.call('updateSettings', { schedule: { mode: 'run', from: hour(5), to: hour(6), speedLimit: 0 } });
  const pageUrl = server.url('/reports');
  const browser = { cookies: [cookie('hush')], pageUrl, referrer: `${pageUrl}#top`, userAgent: 'Browser/1' };
  const result = await app.call('capture', seen(FILE, server.url(), { ...browser, name: '/home/a/report.zip' }));
  expect(result).toMatchObject({ isTaken: true, isContinued: false });
  await expectFile(app, result.id, FILE);
  expect(await app.rows()).toMatchObject([{ name: 'report.zip', pageUrl }]);
  expect(server.requests[0].headers).toMatchObject({ referer: pageUrl, 'user-agent': 'Browser/1' });
  expect(JSON.stringify([await app.call('details', { id: result.id }), await app.call('exportLinks')])).not.toContain(
    'hush',
  );
});

test.for([
  ['a 403', () => ({ status: 403 }), 'access-denied'],
  ['a 410', () => ({ status: 410 }), 'not-found'],
  ['a failing server', () => ({ status: 500 }), 'http-error'],
  ['a login page', notice('<html><input type=password>', { 'content-type': 'text/html' }), 'web-page'],
  ['a small file of another size', serveFile(SMALL_FILE), 'different-file'],
  ['another file of the same size', serveFile(SAME_SIZE_FILE), 'different-file'],
  ['another date', serveFile(FILE, { headers: { 'last-modified': new Date(1e12).toUTCString() } }), 'different-file'],
  ['a notice, when no size is known', notice('Link used', {}), 'different-file', NOTHING_KNOWN],
  ['a notice without a length', notice('Link used', unsized), 'different-file', NOTHING_KNOWN],
  ['silence', () => ({ status: 200, stop: { after: 'request', by: 'silence' } }), 'network'],
])('%s is declined, and leaves nothing', async ([, respond, code, more], { world }) => {
  const server = await world.serve(respond);
  const app = await world.start();
  const shown = [];
  app.subscribe(({ type, payload }) => shown.push(...(type === 'changes' ? payload.changed : [payload])));
  expect(await app.call('capture', seen(FILE, server.url(), more))).toMatchObject({
    isTaken: false,
    problem: { code },
  });
  await app.close();
  expect([shown, filesIn(world.dir), await (await world.start()).rows()]).toEqual([[], [], []]);
});

test('a file is declined if the folder cannot take it', async ({ world }) => {
  const huge = seededContent(2 ** 50);
  const server = await world.serve(routes({ '/huge': serveFile(huge), '/file.bin': serveFile(FILE) }));
  const app = await world.start();
  expect((await app.call('capture', seen(huge, server.url('/huge')))).problem.code).toBe('disk-full');
  expect(filesIn(world.dir)).toEqual([]);
  await app.close();
  writeFileSync(join(world.root, 'plain-file'), '');
  const blocked = await world.start({ sessionDir: join(world.root, 'plain-file', 'downloads') });
  expect((await blocked.call('capture', seen(FILE, server.url()))).isTaken).toBe(false);
  expect(await blocked.rows()).toEqual([]);
});

test.for([
  ['a file of unknown size', FILE, unsized, NOTHING_KNOWN],
  ['a small file', SMALL_FILE, {}, {}],
  ['a file that the browser got compressed', FILE, {}, { size: undefined, etag: `W/"${FILE.version}-gzip"` }],
])('%s is taken from a link that answers Sluice once', async ([, content, headers, more], { world }) => {
  const server = await world.serve(({ index }) => (index === 0 ? wholeReply(content, { headers }) : { status: 410 }));
  const app = await world.start();
  await expectFile(app, (await app.call('capture', seen(content, server.url(), more))).id, content);
});

test('the clicked link is kept if it still leads to the file, and otherwise the one it led to', async ({ world }) => {
  const server = await world.serve(routes({ '/get': () => redirect('/signed'), '/signed': serveFile(SMALL_FILE) }));
  const app = await world.start();
  for (const first of ['/get', '/used'])
    await app.call('capture', seen(SMALL_FILE, server.url('/signed'), { firstUrl: server.url(first) }));
  expect((await app.rows()).map(({ url }) => url)).toEqual([server.url('/get'), server.url('/signed')]);
});

/** A captured download that has failed half-way, in a service that has been restarted since. */
async function expired(world) {
  const server = await world.serve(serveFile(FILE, { rate: 400 * KiB }));
  const earlier = await world.start();
  const { id } = await earlier.call('capture', seen(FILE, server.url('/old'), { cookies: [cookie('old')] }));
  await earlier.until(id, ({ received }) => received > 512 * KiB);
  await earlier.call('pause', { ids: [id] });
  server.respond = () => ({ status: 410 });
  await earlier.call('resume', { ids: [id] });
  const row = await earlier.until(id, 'failed');
  await earlier.close();
  return { server, app: await world.start(), id, row };
}

test('an expired download continues from a new link with its cookies', async ({ world }) => {
  const { server, app, id, row } = await expired(world);
  const fresh = await world.serve((request) =>
    request.headers.cookie === 'id=new' ? serveFile(FILE)(request) : { status: 403 },
  );
  const more = { name: 'report (1).zip', cookies: [cookie('new')] };
  // A link that is dead too changes nothing.
  expect((await app.call('capture', seen(FILE, server.url('/dead'), more))).isTaken).toBe(false);
  expect(await app.rows()).toEqual([row]);

  expect(await app.call('capture', seen(FILE, fresh.url(), more))).toEqual({ isTaken: true, id, isContinued: true });
  await expectFile(app, id, FILE);
  expect(filesIn(world.dir)).toEqual(['report.zip']);
  expect(fresh.bytesSent).toBeLessThan(FILE.size);
});

test.for(['/old', '/new'])('another file at %s is a new download, and the old bytes stay', async (path, { world }) => {
  const { server, app, id, row } = await expired(world);
  const kept = await hashOfFile(await app.pathOf(id));
  server.respond = serveFile(SAME_SIZE_FILE);
  const result = await app.call('capture', seen(SAME_SIZE_FILE, server.url(path)));
  expect(result).toMatchObject({ isTaken: true, isContinued: false });
  await expectFile(app, result.id, SAME_SIZE_FILE);
  expect(await app.row(id)).toEqual(row);
  expect(await hashOfFile(await app.pathOf(id))).toBe(kept);
});

test('a name that the browser held in the same folder is used once it is free', async ({ world }) => {
  const server = await world.serve(serveFile(SMALL_FILE));
  const app = await world.start();
  const first = await app.call('capture', seen(SMALL_FILE, server.url()));
  await expectFile(app, first.id, SMALL_FILE);
  const held = await app.pathOf(first.id);
  server.respond = serveFile(FILE, { rate: 64 * KiB });
  const { id } = await app.call('capture', seen(FILE, server.url()));
  await waitFor('a numbered part file', () => filesIn(dirname(held)).includes('report (1).zip.part'));
  rmSync(held);
  server.respond = serveFile(FILE);
  server.dropConnections();
  await expectFile(app, id, FILE);
  expect(basename(await app.pathOf(id))).toBe('report.zip');
});

test('after a lost answer the list shows a continued download, but no earlier one of that link', async ({ world }) => {
  const { server, app, id } = await expired(world);
  await app.call('add', { links: Array.from({ length: 25 }, (_, index) => server.url(`/${index}`)), paused: true });
  const link = (await world.serve(serveFile(FILE))).url(`/new?${'x'.repeat(2000)}`);
  const takenSince = (at) => findTaken({ chain: [link], at }, (query) => app.call('list', query));
  const at = Date.now();
  await app.call('capture', seen(FILE, link));
  expect(await takenSince(at)).toBe(id);
  await app.until(id, 'completed');
  expect(await takenSince(at)).toBe(id);
  expect(await takenSince(Date.now() + 1)).toBeUndefined();
});
