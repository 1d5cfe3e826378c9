import { readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { KiB } from '../../common/limits.ts';
import { serveFile } from '../support/reply.ts';
import { FILE, SMALL_FILE } from '../support/samples.ts';
import { waitFor } from '../support/wait-for.ts';
import { test } from './service-test.ts';

const linksTo = (server, count) => Array.from({ length: count }, (_, index) => server.url(`/${index}.bin`));
const countWith = async (app, status) => (await app.rows()).filter((row) => row.status === status).length;
const slowFile = serveFile(FILE, { rate: 20 * KiB });

test.for([
  ['answers 503', () => ({ status: 503 })],
  ['answers 429 with a long wait', () => ({ status: 429, headers: { 'retry-after': 200 } })],
  ['resets every connection', () => ({ status: 200, stop: { after: 'request', by: 'reset' } })],
  ['never answers', () => ({ status: 200, stop: { after: 'request', by: 'silence' } })],
  ['admits one connection', (request) => (request.othersOpen > 0 ? { status: 503 } : slowFile(request))],
])('300 links to a host that %s hold up no other host', async ([, respond], { world }) => {
  const busy = await world.serve(respond);
  const good = await world.serve(serveFile(SMALL_FILE));
  const app = await world.start();
  await app.call('add', { links: [...linksTo(busy, 300), ...linksTo(good, 20)], connections: 1 });
  await waitFor('the other host', async () => (await countWith(app, 'completed')) === 20);
  expect(await countWith(app, 'queued')).toBeGreaterThan(280);
});

test('a link that stays busy does not hold up the rest of its own host', async ({ world }) => {
  const server = await world.serve((request) =>
    request.path === '/0.bin' ? { status: 500, headers: { 'retry-after': 200 } } : serveFile(SMALL_FILE)(request),
  );
  const app = await world.start();
  await app.call('updateSettings', { parallel: 1 });
  await app.call('add', { links: linksTo(server, 4) });
  await waitFor('the other links', async () => (await countWith(app, 'completed')) === 3);
});

test('while the computer is offline most links are left unstarted, and all finish afterwards', async ({ world }) => {
  const servers = await Promise.all(Array.from({ length: 12 }, () => world.serve(serveFile(SMALL_FILE))));
  for (const server of servers) await server.close();
  const app = await world.start({ isOnline: () => false });
  await app.call('add', { links: servers.flatMap((server) => linksTo(server, 2)) });
  await waitFor('the first to wait', async () => (await countWith(app, 'waiting')) >= 3);
  await sleep(8000);
  expect(await countWith(app, 'queued')).toBeGreaterThanOrEqual(18);
  for (const server of servers) await server.reopen();
  await waitFor('all', async () => (await countWith(app, 'completed')) === 24);
});

test("Start now on 300 rows keeps to the host's limit", async ({ world }) => {
  const server = await world.serve((request) => ({ ...serveFile(SMALL_FILE)(request), delayMs: 50 }));
  const app = await world.start();
  await app.call('updateSettings', { connections: 8 });
  const { ids } = await app.call('add', { links: linksTo(server, 300), paused: true });
  await app.call('startNow', { ids });
  await waitFor('several rounds of them', () => server.requests.length >= 60);
  expect(server.peakOpen).toBeGreaterThan(3);
  expect(server.peakOpen).toBeLessThanOrEqual(8);
});

test.for(['startNow', 'retry', 'replaceLink'])('%s during a removal starts nothing', async (name, { world }) => {
  const server = await world.serve(slowFile);
  const app = await world.start();
  const id = await app.add(server.url(), { connections: 1 });
  await app.until(id, ({ received }) => received > 0);
  server.respond = serveFile(FILE);
  const input = name === 'replaceLink' ? { id, url: server.url() } : { ids: [id] };
  await Promise.allSettled([app.call('remove', { ids: [id] }), app.call(name, input)]);
  expect([await app.rows(), app.running()]).toEqual([[], []]);
  await app.close();
  expect([readdirSync(world.dir), server.requests.length]).toEqual([[], 1]);
});
