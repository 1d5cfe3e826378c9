import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Conf from 'conf';
import { expect } from 'vitest';
import { closeWithin } from '../../main/service/close-within.ts';
import { storeWriter } from '../../main/storage/store-writer.ts';
import { serveFile } from '../support/reply.ts';
import { SMALL_FILE } from '../support/samples.ts';
import { test } from './service-test.ts';

const profileText = ({ home }) =>
  readdirSync(home)
    .map((name) => readFileSync(join(home, name), 'utf8'))
    .join('\n');
const headers = { Cookie: 'a=hush', 'X-Key': 'hush', Referer: 'http://site.test/hush', 'User-Agent': 'Browser' };

test('a completed download leaves no secret on the disk, and can be downloaded again', async ({ world }) => {
  const server = await world.serve(serveFile(SMALL_FILE));
  let app = await world.start();
  const id = await app.add(server.url().replace('//', '//me:hush@'), { headers });
  await app.until(id, 'completed');
  const again = async () => {
    const { ids } = await app.call('downloadAgain', { ids: [id] });
    await app.until(ids[0], 'completed');
    return { sent: server.requests.at(-1).headers, log: (await app.call('details', { id: ids[0] })).log };
  };
  expect(await again()).toMatchObject({ sent: { cookie: 'a=hush' }, log: [] });
  await app.close();
  expect(profileText(world)).not.toContain('hush');

  app = await world.start();
  const { sent, log } = await again();
  expect(sent).toMatchObject({ 'user-agent': 'Browser', referer: 'http://site.test/' });
  expect(log[0].text).toMatch(/were not kept/);
});

test('a failed download keeps its secrets for a retry after a restart', async ({ world }) => {
  const server = await world.serve(() => ({ status: 404 }));
  let app = await world.start();
  const id = await app.add(server.url(), { headers });
  await app.until(id, 'failed');
  await app.close();
  server.respond = serveFile(SMALL_FILE);
  app = await world.start();
  await app.call('retry', { ids: [id] });
  await app.until(id, 'completed');
  expect(server.requests.at(-1).headers.cookie).toBe('a=hush');
});

test('secrets that the first release left with completed downloads are erased at the start', async ({ world }) => {
  const sample = new URL('../fixtures/formats/1/profile/downloads-0.json', import.meta.url);
  const [done, , paused] = JSON.parse(readFileSync(sample, 'utf8')).records;
  const records = [{ ...done, access: { plain: { url: done.url, headers: { cookie: 'a=hush' } } } }, paused];
  mkdirSync(world.home);
  for (const name of ['downloads-0.json', 'downloads-0.json.bak'])
    writeFileSync(join(world.home, name), JSON.stringify({ version: 1, records }));
  const app = await world.start();
  expect(await app.rows()).toHaveLength(2);
  await app.close();
  expect(profileText(world)).not.toContain('hush');
  expect(profileText(world)).toContain('sample-password');
});

function failingStore(world, code) {
  const write = storeWriter(Conf, world.home);
  const store = {
    failures: Infinity,
    writeStore(name, content) {
      if (store.failures-- > 0) throw Object.assign(new Error(code), { code, syscall: 'open' });
      return write(name, content);
    },
  };
  return store;
}

test('a failed write is reported, the download goes on, and a later write saves everything', async ({ world }) => {
  const server = await world.serve(serveFile(SMALL_FILE));
  const store = failingStore(world, 'ENOSPC');
  let app = await world.start(store);
  await expect(app.add(server.url())).rejects.toMatchObject({ code: 'disk-full' });
  const { downloads, notices } = await app.call('snapshot');
  expect(notices).toMatchObject([{ message: expect.stringMatching(/cannot be saved.*disk is full/) }]);
  await app.until(downloads[0].id, 'completed');
  store.failures = 0;
  await app.close();
  app = await world.start();
  expect(await app.rows()).toMatchObject([{ status: 'completed' }]);
});

test('closing reports a failed write, and still frees the profile', async ({ world }) => {
  const app = await world.start(failingStore(world, 'EROFS'));
  await expect(app.add('http://127.0.0.1:1/a', { paused: true })).rejects.toThrow(/cannot be saved/);
  await expect(app.close()).rejects.toMatchObject({ code: 'not-writable' });
  await world.start();
});

test('a write waits for a free descriptor', async ({ world }) => {
  const app = await world.start(Object.assign(failingStore(world, 'ENFILE'), { failures: 3 }));
  const id = await app.add('http://127.0.0.1:1/a', { paused: true });
  expect([profileText(world).includes(id), (await app.call('snapshot')).notices]).toEqual([true, []]);
});

test('closing has a deadline', async () => {
  await expect(closeWithin(10, () => new Promise(() => {}))).rejects.toThrow(/did not finish/);
  await expect(closeWithin(60_000, async () => {})).resolves.toBeUndefined();
});
