import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { serve } from '../api/serve-rig.ts';
import { test } from '../service/service-test.ts';
import { basic, demandsBasic } from '../support/faults/logins.ts';
import { demandsHeaders } from '../support/faults/redirects.ts';
import { FTP_PASSWORD, startVsftpd } from '../support/programs/vsftpd.ts';
import { redirect, serveFile } from '../support/reply.ts';
import { test as rigTest } from '../support/rig-test.ts';
import { FILE, SMALL_FILE } from '../support/samples.ts';

const LOGIN = { user: 'ann', password: 'hush' };
const cipher = {
  encrypt: async (text) => Buffer.from(text).reverse(),
  decrypt: async (data) => Buffer.from(data).reverse().toString(),
};
const profileText = ({ home }) =>
  readdirSync(home)
    .filter((name) => name.includes('.json'))
    .map((name) => readFileSync(join(home, name), 'utf8'))
    .join();

test('a wrong password is tried once, and the right one continues all that wait for the site', async ({ world }) => {
  const server = await world.serve(demandsBasic(serveFile(SMALL_FILE)));
  const origin = await world.serve(() => redirect(server.url('/c.bin')));
  const stranger = await world.serve(demandsBasic(serveFile(SMALL_FILE)));
  const app = await world.start();
  const links = [server.url('/a.bin'), server.url('/b.bin').replace('//', '//bob:old@'), origin.url(), stranger.url()];
  const { ids } = await app.call('add', { links });
  for (const id of ids) await app.until(id, 'failed');
  const site = server.url('');

  await expect(app.call('signInToSite', { site, user: 'ann', password: 'typo', remember: true })).rejects.toThrow(
    'refused',
  );
  expect(server.requests.filter(({ headers }) => headers.authorization === basic('ann:typo'))).toHaveLength(1);
  expect(await app.call('credentials')).toEqual({ credentials: [] });

  await app.call('signInToSite', { site, ...LOGIN });
  for (const id of ids.slice(0, 3)) await app.until(id, 'completed');
  await app.call('retry', { ids: [ids[3]] });
  await app.until(ids[3], 'failed');
  expect([...origin.requests, ...stranger.requests].filter(({ headers }) => headers.authorization)).toEqual([]);
  await app.close();
  expect(profileText(world)).not.toContain('hush');
});

test('a remembered login is sealed, outlives a restart, and can be removed', async ({ world }) => {
  const server = await world.serve(demandsBasic(serveFile(SMALL_FILE)));
  const first = await world.start({ cipher });
  await first.call('signInToSite', { site: server.url(), ...LOGIN, remember: true });
  await first.close();
  expect(profileText(world)).not.toContain('hush');

  const app = await world.start({ cipher });
  await app.until(await app.add(server.url()), 'completed');
  const { credentials } = await app.call('credentials');
  expect(credentials).toEqual([
    { id: expect.any(String), kind: 'login', name: server.url(''), detail: 'ann', isRemembered: true },
  ]);
  await app.call('removeCredential', { id: credentials[0].id });
  await app.until(await app.add(server.url('/b.bin')), 'failed');
});

test('a partial download whose login is gone asks for it, and keeps its data', async ({ world }) => {
  const server = await world.serve(demandsBasic(serveFile(FILE, { rate: 300_000 })));
  const login = { site: server.url(), ...LOGIN };
  const first = await world.start();
  await first.call('signInToSite', login);
  const id = await first.add(server.url(), { connections: 1 });
  await first.until(id, ({ received }) => received > 300_000);
  await first.close();

  server.respond = demandsBasic(serveFile(FILE));
  const app = await world.start();
  const { problem, received } = await app.until(id, 'failed');
  expect(problem).toMatchObject({ code: 'access-denied', remedy: { action: 'sign-in' } });
  expect(received).toBeGreaterThan(0);
  await app.call('signInToSite', login);
  await app.until(id, 'completed');
});

test('imported cookies continue the downloads that they are for', async ({ world }) => {
  const server = await world.serve(demandsHeaders(serveFile(SMALL_FILE), { cookie: /in=hush/ }));
  const app = await world.start({ cipher });
  const id = await app.add(server.url());
  await app.until(id, 'failed');
  await app.call('importCookies', { name: 'cookies.txt', text: '127.0.0.1\tFALSE\t/\tFALSE\t0\tin\thush\n' });
  await app.until(id, 'completed');
  expect(profileText(world)).not.toContain('hush');
});

rigTest('an API client can sign in, and reads back neither user name nor password', async ({ rig }) => {
  const server = await rig.serve(demandsBasic(serveFile(SMALL_FILE), 'hush-user:hush'));
  const { api, add, until, run } = await serve(rig);
  const id = await add(server.url());
  await until(id, 'failed');
  const replies = [
    await api('POST', '/commands/signInToSite', {
      site: server.url(),
      user: 'hush-user',
      password: 'hush',
      remember: true,
    }),
  ];
  await until(id, 'completed');
  for (const name of ['credentials', 'snapshot', 'exportLinks'])
    replies.push(await api('POST', `/commands/${name}`, {}));
  replies.push(await api('GET', `/downloads/${id}/details`));
  expect(replies[1].body.data.credentials).toHaveLength(1);
  expect(JSON.stringify([replies.map(({ body }) => body), await run.stop('SIGTERM')])).not.toContain('hush');
});

test('an FTP folder waits for a sign-in like any other download', async ({ world, onTestFinished }) => {
  const server = await startVsftpd({ root: world.root, defer: onTestFinished }, { needsLogin: true });
  mkdirSync(join(server.root, 'set'));
  writeFileSync(join(server.root, 'set', 'a.bin'), SMALL_FILE.read());
  const app = await world.start();
  const id = await app.add(server.url('set/').replace(/ftp:[^/]*@/, ''));
  const { site } = (await app.until(id, 'failed')).problem.remedy;
  await expect(app.call('signInToSite', { site, user: 'ftp', password: 'typo' })).rejects.toThrow('refused');
  await app.call('signInToSite', { site, user: 'ftp', password: FTP_PASSWORD });
  await app.until(id, 'completed');
  expect(readFileSync(join(world.dir, 'set', 'a.bin')).equals(SMALL_FILE.read())).toBe(true);
});
