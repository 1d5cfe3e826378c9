import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { serveFile } from '../support/reply.ts';
import { SMALL_FILE } from '../support/samples.ts';
import { test } from './service-test.ts';

const LINK = 'http://127.0.0.1:1/file.bin';
const contents = (dir) =>
  Object.fromEntries(readdirSync(dir).map((name) => [name, readFileSync(join(dir, name), 'utf8')]));
/** Stands in for the keyring, which these tests cannot count on. */
const cipher = {
  encrypt: async (text) => Buffer.from(text).map((byte) => byte ^ 0x5a),
  decrypt: async (data) => data.map((byte) => byte ^ 0x5a).toString(),
};

async function leaveProfile(world, count = 3) {
  const app = await world.start();
  await app.call('add', { links: Array(count).fill(LINK), paused: true });
  await app.call('updateSettings', { parallel: 7 });
  const rows = await app.rows();
  await app.close();
  return rows;
}

test('records are spread over small stores, and come back whole', async ({ world }) => {
  const rows = await leaveProfile(world, 600);
  expect(readdirSync(world.home).filter((name) => /^downloads-\d+\.json$/.test(name))).toHaveLength(3);
  const app = await world.start();
  expect(await app.call('snapshot')).toMatchObject({ downloads: rows, settings: { parallel: 7 }, notices: [] });
});

test.for([
  ['cut short', (path) => writeFileSync(path, readFileSync(path).subarray(0, 30))],
  ['empty', (path) => writeFileSync(path, '')],
  ['zeroed', (path) => writeFileSync(path, Buffer.alloc(500))],
  ['of the wrong shape', (path) => writeFileSync(path, '{"version":1,"records":[null],"settings":{"parallel":"x"}}')],
  ['missing', (path) => rmSync(path)],
])('stores that are %s are recovered from their backups, with a message', async ([kind, damage], { world }) => {
  const rows = await leaveProfile(world);
  for (const name of ['downloads-0.json', 'settings.json']) damage(join(world.home, name));
  const app = await world.start();
  const { downloads, settings, notices } = await app.call('snapshot');
  expect([downloads, settings.parallel]).toEqual([rows, 7]);
  expect(notices.map(({ message }) => /recovered from its backup/.test(message))).toEqual([true, true]);
  expect(readdirSync(world.home).filter((name) => name.includes('damaged'))).toHaveLength(kind === 'missing' ? 0 : 2);
});

test('with the backup damaged too, both are set aside and the service still starts', async ({ world }) => {
  await leaveProfile(world);
  for (const name of ['downloads-0.json', 'downloads-0.json.bak']) writeFileSync(join(world.home, name), '{');
  const app = await world.start();
  await app.add(LINK, { paused: true });
  expect((await app.call('snapshot')).notices[0].message).toMatch(/no usable backup/);
  expect(readdirSync(world.home).filter((name) => name.includes('damaged'))).toHaveLength(2);
});

test("other programs' files in the profile folder are left alone", async ({ world }) => {
  await leaveProfile(world);
  writeFileSync(join(world.home, 'other.json'), '{"version": 9}');
  expect((await (await world.start()).call('snapshot')).notices).toEqual([]);
});

test('a profile from a newer version is left untouched', async ({ world }) => {
  await leaveProfile(world);
  writeFileSync(join(world.home, 'settings.json'), '{');
  writeFileSync(join(world.home, 'downloads-0.json'), '{"version":2,"rows":[]}');
  const before = contents(world.home);
  await expect(world.start()).rejects.toMatchObject({ code: 'newer-format' });
  expect(contents(world.home)).toEqual(before);
});

test('one process owns a profile at a time', async ({ world }) => {
  await world.start();
  await expect(world.start()).rejects.toMatchObject({ code: 'in-use' });
});

test.for([
  ['keyring', { cipher }],
  ['file', {}],
])('secrets kept in a %s work after a restart and show in no reply', async ([kind, options], { world }) => {
  const proxy = await world.serve(serveFile(SMALL_FILE));
  let app = await world.start(options);
  const settings = await app.call('updateSettings', {
    proxyMode: 'manual',
    proxyUrl: `http://me:hush1@127.0.0.1:${proxy.port}`,
  });
  await app.call('updateSettings', settings);
  const id = await app.add(LINK.replace('//', '//me:hush2@'), { headers: { Cookie: 'a=hush3' }, paused: true });
  await app.close();

  expect(JSON.stringify(contents(world.home)).includes('hush')).toBe(kind === 'file');
  for (const name of readdirSync(world.home)) expect(statSync(join(world.home, name)).mode & 0o077).toBe(0);
  app = await world.start(options);
  await app.call('resume', { ids: [id] });
  await app.until(id, 'completed');
  const basic = (password) => `Basic ${btoa(`me:${password}`)}`;
  expect(proxy.requests[0].headers).toMatchObject({
    'proxy-authorization': basic('hush1'),
    authorization: basic('hush2'),
    cookie: 'a=hush3',
  });
  const snapshot = await app.call('snapshot');
  expect(snapshot.secretStorage).toBe(kind);
  expect(JSON.stringify([snapshot, await app.call('details', { id })])).not.toContain('hush');
});

test('a bad setting is refused and changes nothing', async ({ world }) => {
  const app = await world.start();
  const before = app.settings();
  await expect(app.call('updateSettings', { proxyMode: 'manual', proxyUrl: 'ftp://x' })).rejects.toThrow(
    /proxy must be/,
  );
  await expect(app.call('updateSettings', { extraCaFile: join(world.root, 'none.pem') })).rejects.toThrow(
    /does not exist/,
  );
  await expect(app.call('updateSettings', { downloadDir: 'relative' })).rejects.toThrow(/full path/);
  expect(app.settings()).toEqual(before);
});

test('a language that only a later release has gives way to the system’s, and the other settings stay', async ({
  world,
}) => {
  await leaveProfile(world);
  const path = join(world.home, 'settings.json');
  writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path)), settings: { parallel: 9, language: 'sw' } }));
  const app = await world.start();
  expect(await app.call('snapshot')).toMatchObject({ settings: { parallel: 9, language: 'system' }, notices: [] });
});
