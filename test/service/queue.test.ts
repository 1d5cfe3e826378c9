import { mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { KiB, MiB } from '../../common/limits.ts';
import { hashOf, hashOfFile } from '../support/content.ts';
import { routes, serveFile } from '../support/reply.ts';
import { FILE, SAME_SIZE_FILE, SMALL_FILE } from '../support/samples.ts';
import { waitFor } from '../support/wait-for.ts';
import { test } from './service-test.ts';

const SLOW = { rate: 300 * KiB };
const ONE = { connections: 1 };
const hasStarted = ({ received }) => received > 200 * KiB;
const expectFile = async (app, id, content = FILE) => {
  await app.until(id, 'completed');
  expect(await hashOfFile(await app.pathOf(id))).toBe(hashOf(content));
};

test('three run at once, and a pause or a failure lets the next start', async ({ world }) => {
  const server = await world.serve(routes({ '/file.bin': serveFile(FILE, SLOW) }));
  const app = await world.start();
  const links = ['/missing', ...Array(5).fill('/file.bin')].map((path) => server.url(path));
  const { ids } = await app.call('add', { links, ...ONE });
  const statuses = async () => (await app.rows()).map(({ status }) => status);
  await app.until(ids[3], hasStarted);
  expect(await statuses()).toEqual(['failed', 'active', 'active', 'active', 'queued', 'queued']);
  await app.call('pause', { ids: [ids[1]] });
  expect(await statuses()).toEqual(['failed', 'paused', 'active', 'active', 'active', 'queued']);
  await app.call('updateSettings', { parallel: 1 });
  expect(await statuses()).toEqual(['failed', 'paused', 'active', 'queued', 'queued', 'queued']);
});

test('what ran at quit continues, and what was paused stays paused', async ({ world }) => {
  const server = await world.serve(serveFile(FILE, SLOW));
  let app = await world.start();
  const running = await app.add(server.url('/a.bin'), ONE);
  const paused = await app.add(server.url('/b.bin'), ONE);
  await app.until(paused, hasStarted);
  await app.call('pause', { ids: [paused] });
  const before = await app.row(paused);
  await app.close();

  const resumed = server.requests.length;
  server.respond = serveFile(FILE);
  app = await world.start();
  await expectFile(app, running);
  expect(await app.row(paused)).toEqual(before);
  expect(server.requests.slice(resumed).every(({ range }) => range.end !== Infinity)).toBe(true);
});

test('cancel removes the partial data, and retry starts again', async ({ world }) => {
  const server = await world.serve(serveFile(FILE, SLOW));
  const app = await world.start();
  const id = await app.add(server.url(), ONE);
  await waitFor('a checkpoint', async () => hasStarted(await app.row(id)) && readdirSync(world.dir).length > 1);
  await app.call('cancel', { ids: [id] });
  expect(readdirSync(world.dir)).toEqual([]);
  expect(await app.row(id)).toMatchObject({ status: 'cancelled', received: 0 });
  server.respond = serveFile(FILE);
  await app.call('retry', { ids: [id] });
  await expectFile(app, id);
});

test('commands that overtake each other leave one right file', async ({ world }) => {
  const server = await world.serve(serveFile(FILE, { rate: MiB }));
  const app = await world.start();
  const id = await app.add(server.url());
  for (const names of [
    ['pause', 'resume'],
    ['cancel', 'retry'],
    ['pause', 'cancel', 'retry', 'pause', 'resume'],
  ]) {
    await app.until(id, ({ received }) => received > 0);
    await Promise.all(names.map((name) => app.call(name, { ids: [id] })));
  }
  await expectFile(app, id);
  expect(readdirSync(world.dir)).toEqual(['file.bin']);
});

test('an outage shows as waiting, and the download continues by itself', async ({ world }) => {
  const server = await world.serve(serveFile(FILE, SLOW));
  const app = await world.start();
  const id = await app.add(server.url(), ONE);
  await app.until(id, hasStarted);
  await server.close();
  expect((await app.until(id, 'waiting')).problem.message).toMatch(/Could not reach/);
  server.respond = serveFile(FILE);
  await server.reopen();
  await expectFile(app, id);
});

test('a download that waits for long does not hold up the rest', async ({ world }) => {
  const busy = await world.serve(() => ({ status: 503, headers: { 'retry-after': 600 } }));
  const good = await world.serve(serveFile(SMALL_FILE));
  const app = await world.start();
  await app.call('updateSettings', { parallel: 1 });
  const waiting = await app.add(busy.url());
  await expectFile(app, await app.add(good.url()), SMALL_FILE);
  expect([(await app.row(waiting)).status, busy.requests.length]).toEqual(['waiting', 1]);
});

test('an expired link keeps its data until a new one proves to give the same file', async ({ world }) => {
  const server = await world.serve(serveFile(FILE, SLOW));
  const app = await world.start();
  const id = await app.add(server.url(), { ...ONE, headers: { 'x-token': 'hush' } });
  await app.until(id, hasStarted);
  server.respond = () => ({ status: 403 });
  server.dropConnections();
  const expired = await app.until(id, 'failed');
  expect(expired.problem.code).toBe('link-expired');

  const other = await world.serve(routes({ '/wrong': serveFile(SAME_SIZE_FILE), '/right': serveFile(FILE) }));
  await app.call('replaceLink', { id, url: other.url('/wrong') });
  expect(await app.until(id, 'failed')).toMatchObject({
    problem: { code: 'different-file' },
    received: expired.received,
  });
  await app.call('replaceLink', { id, url: other.url('/right') });
  await expectFile(app, id);
  expect(other.requests.some(({ range }) => range.start === expired.received)).toBe(true);
  expect(JSON.stringify(other.requests)).not.toContain('hush');
});

test('a folder that vanishes pauses the download, which resumes once it is back', async ({ world }) => {
  const server = await world.serve(serveFile(FILE, SLOW));
  const app = await world.start();
  const id = await app.add(server.url(), ONE);
  await app.until(id, hasStarted);
  renameSync(world.dir, `${world.dir}-away`);
  expect((await app.until(id, 'paused')).problem.code).toBe('folder-missing');
  await app.call('resume', { ids: [id] });
  expect((await app.until(id, 'paused')).problem.code).toBe('folder-missing');
  renameSync(`${world.dir}-away`, world.dir);
  server.respond = serveFile(FILE);
  await app.call('resume', { ids: [id] });
  await expectFile(app, id);
});

test('a name that is taken during the download is not replaced', async ({ world }) => {
  const server = await world.serve(serveFile(FILE, { rate: 2 * MiB }));
  const app = await world.start();
  const id = await app.add(server.url(), ONE);
  await app.until(id, hasStarted);
  mkdirSync(world.dir, { recursive: true });
  writeFileSync(join(world.dir, 'file.bin'), 'mine');
  await expectFile(app, id);
  expect(readdirSync(world.dir)).toEqual(['file (1).bin', 'file.bin']);
});

test('the system proxy is used, unless the settings say otherwise', async ({ world }) => {
  const proxy = await world.serve(serveFile(SMALL_FILE));
  const server = await world.serve(serveFile(SMALL_FILE));
  const app = await world.start({ systemProxy: async () => `PROXY 127.0.0.1:${proxy.port}` });
  await expectFile(app, await app.add(server.url('/a')), SMALL_FILE);
  await app.call('updateSettings', { proxyMode: 'none' });
  await expectFile(app, await app.add(server.url('/b')), SMALL_FILE);
  expect([proxy, server].map(({ requests }) => requests.map(({ path }) => path))).toEqual([[server.url('/a')], ['/b']]);
});

test('one bad link refuses the whole request, and the error names it', async ({ world }) => {
  const app = await world.start();
  const links = ['http://127.0.0.1:1/a', 'gopher://127.0.0.1/b'];
  await expect(app.call('add', { links })).rejects.toThrow(/Link 2: Unsupported scheme "gopher:"/);
  await expect(app.call('add', { links: [links[0]], connections: 129 })).rejects.toThrow(/^connections:/);
  expect(await app.rows()).toEqual([]);
});

test('a change that comes just before closing is still reported', async ({ world }) => {
  const server = await world.serve(serveFile(SMALL_FILE));
  const app = await world.start();
  const seen = new Map();
  app.subscribe(({ payload }) => {
    for (const row of payload.changed) seen.set(row.id, row.status);
  });
  const id = await app.add(server.url(), { paused: true });
  await Promise.all([app.handlers.cancel({ ids: [id] }), app.close()]);
  expect(seen.get(id)).toBe('cancelled');
});

test('changes come in numbered batches that end in the true state', async ({ world }) => {
  const server = await world.serve(serveFile(SMALL_FILE));
  const app = await world.start();
  const seen = new Map();
  const sequences = [];
  await waitFor('the first batch', async () => (await app.call('snapshot')).sequence === 1);
  app.subscribe(({ payload }) => {
    sequences.push(payload.sequence);
    for (const row of payload.changed) seen.set(row.id, row);
  });
  await app.call('add', { links: Array.from({ length: 40 }, (_, index) => server.url(`/${index}`)) });
  await waitFor(
    'all to be reported',
    () => [...seen.values()].filter(({ status }) => status === 'completed').length === 40,
  );
  expect(await app.rows()).toEqual(expect.arrayContaining([...seen.values()]));
  expect(sequences).toEqual(sequences.map((_, index) => index + 2));
});

test('a link that ends in a slash is listed by its folder or host, and its file is named as ever', async ({
  world,
}) => {
  const server = await world.serve(serveFile(SMALL_FILE));
  const app = await world.start();
  const links = ['/pub/My%20Maps/?C=N', '/', '/a/view'].map((path) => server.url(path));
  const { ids } = await app.call('add', { links, paused: true });
  expect((await app.rows()).map(({ name }) => name)).toEqual(['My Maps', new URL(server.url()).hostname, 'download']);
  await app.call('resume', { ids: [ids[0]] });
  await app.until(ids[0], 'completed');
  expect(readdirSync(world.dir)).toEqual(['download']);
});
