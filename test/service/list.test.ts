import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { KiB } from '../../common/limits.ts';
import { hashOf } from '../support/content.ts';
import { serveFile } from '../support/reply.ts';
import { FILE, SMALL_FILE } from '../support/samples.ts';
import { test } from './service-test.ts';

const hourFromNow = (hours) => `${String((new Date().getHours() + hours) % 24).padStart(2, '0')}:00`;
const CLOSED = { mode: 'run', from: hourFromNow(5), to: hourFromNow(6), speedLimit: 0 };

test('outside its hours the queue waits, except for "start now", and then runs in the order given', async ({
  world,
}) => {
  const server = await world.serve(serveFile(SMALL_FILE));
  const app = await world.start();
  await app.call('updateSettings', { schedule: CLOSED, parallel: 1 });
  const { ids } = await app.call('add', { links: ['a', 'b', 'c', 'd'].map((name) => server.url(`/${name}`)) });
  await app.call('startNow', { ids: [ids[1]] });
  await app.until(ids[1], 'completed');
  expect(app.totals()).toMatchObject({ isHeld: true, queued: 3, running: 0 });
  await app.call('move', { ids: [ids[3]], before: ids[0] });
  await app.call('move', { ids: [ids[0]], before: null });
  await app.call('updateSettings', { schedule: { ...CLOSED, mode: 'off' } });
  await app.until(ids[0], 'completed');
  expect(server.requests.map(({ path }) => path)).toEqual(['/b', '/d', '/c', '/a']);
});

test('the end of its hours stops a download with its progress kept', async ({ world }) => {
  const server = await world.serve(serveFile(FILE, { rate: 200 * KiB }));
  const app = await world.start();
  const id = await app.add(server.url(), { connections: 1 });
  await app.until(id, ({ received }) => received > 0);
  await app.call('updateSettings', { schedule: CLOSED });
  expect((await app.until(id, 'queued')).received).toBeGreaterThan(0);
});

test("subfolders follow the server's name, and give way to a chosen folder", async ({ world }) => {
  const server = await world.serve(
    serveFile(SMALL_FILE, { headers: { 'content-disposition': 'attachment; filename=a.mkv' } }),
  );
  const app = await world.start();
  await app.call('updateSettings', { sortByType: true });
  const sorted = await app.add(server.url('/get.php'));
  const chosen = await app.add(server.url('/get.php'), { dir: join(world.root, 'mine') });
  for (const id of [sorted, chosen]) await app.until(id, 'completed');
  const paths = await Promise.all([sorted, chosen].map(app.pathOf));
  expect(paths).toEqual([join(world.dir, 'Video', 'a.mkv'), join(world.root, 'mine', 'a.mkv')]);
});

test('a finished file can be verified and downloaded again, and outlives its entry', async ({ world }) => {
  const server = await world.serve(serveFile(SMALL_FILE));
  const app = await world.start();
  const id = await app.add(server.url(), { headers: { 'x-token': 'kept' } });
  await app.until(id, 'completed');
  const wrong = await app.call('verify', { id, checksum: hashOf(FILE, 'md5') });
  expect(wrong).toMatchObject({ algorithm: 'md5', actual: hashOf(SMALL_FILE, 'md5'), expected: hashOf(FILE, 'md5') });
  const [again] = (await app.call('downloadAgain', { ids: [id] })).ids;
  await app.until(again, 'completed');
  await app.call('remove', { ids: [id, again] });
  expect([await app.rows(), readdirSync(world.dir)]).toEqual([[], ['file (1).bin', 'file.bin']]);
  expect(server.requests[1].headers['x-token']).toBe('kept');
});

test('a preview flags duplicates and makes no request', async ({ world }) => {
  const server = await world.serve(serveFile(SMALL_FILE));
  const app = await world.start();
  await app.add(server.url('/a'), { paused: true });
  const text = ['/a', '/b', '/c', '/b'].map((path) => server.url(path)).join('\n');
  expect((await app.call('readLinks', { text })).duplicates).toEqual([0, 3]);
  expect(server.requests).toEqual([]);
});
