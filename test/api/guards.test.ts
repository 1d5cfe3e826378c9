import { once } from 'node:events';
import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect } from 'vitest';
import WebSocket from 'ws';
import { ROUTES } from '../../common/api.ts';
import { MAX_API_BODY_BYTES, MAX_RPC_BODY_BYTES } from '../../common/limits.ts';
import { serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { SMALL_FILE } from '../support/samples.ts';
import { TOKEN } from '../support/serve.ts';
import { waitFor } from '../support/wait-for.ts';
import { rawGet, serve } from './serve-rig.ts';

const NOWHERE = 'http://127.0.0.1:1/a';
const rpc = async (url, method, params, headers = {}) =>
  (await fetch(`${url}/jsonrpc`, { method: 'POST', headers, body: JSON.stringify({ id: 1, method, params }) })).json();
const cookieOf = ({ headers }) => headers.get('set-cookie').split(';')[0];

test('without the token only the healthcheck answers', async ({ rig }) => {
  const { url, api } = await serve(rig);
  expect((await fetch(`${url}/healthcheck`)).status).toBe(200);
  const others = ['/events', '/folders', '/downloads/a/file', '/openapi.json', '/nothing', `/downloads?token=${TOKEN}`];
  for (const { method, path } of [...ROUTES, ...others.map((path) => ({ method: 'GET', path }))]) {
    expect((await api(method, path, undefined, {})).status, path).toBe(401);
  }
  const calls = [{ methodName: 'aria2.tellActive' }];
  expect((await rpc(url, 'system.multicall', [calls])).result).toEqual([{ code: 1, message: 'Unauthorized' }]);
});

test('a WebSocket hears nothing after a wrong secret, nor without one from another site or through a proxy', async ({
  rig,
}) => {
  const origin = await rig.serve(serveFile(SMALL_FILE));
  const { url, add } = await serve(rig);
  const [stranger, friend] = await Promise.all(
    ['token:wrong', `token:${TOKEN}`].map(async (secret) => {
      const socket = new WebSocket(`${url}/jsonrpc`).on('error', () => {});
      const heard = [];
      socket.on('message', (data) => heard.push(JSON.parse(data)));
      await once(socket, 'open');
      socket.send(JSON.stringify({ id: 1, method: 'aria2.getVersion', params: [secret] }));
      await once(socket, 'message');
      return heard;
    }),
  );
  const overheard = [];
  for (const headers of [{ origin: 'http://page.test' }, { 'x-forwarded-proto': 'https' }]) {
    const socket = new WebSocket(`${url}/jsonrpc`, { headers }).on('error', () => {});
    await once(
      socket.on('message', (data) => overheard.push(data)),
      'open',
    );
  }
  await add(origin.url());
  await waitFor('a notification', () => friend.some(({ method }) => method === 'aria2.onDownloadComplete'));
  expect(overheard).toEqual([]);
  expect(stranger).toEqual([{ jsonrpc: '2.0', id: 1, error: { code: 1, message: 'Unauthorized' } }]);
});

test("guessing is throttled, and a web page's guesses do not lock the user out", async ({ rig }) => {
  const { url, api } = await serve(rig);
  const page = { origin: 'http://page.test' };
  await rpc(
    url,
    'system.multicall',
    [Array.from({ length: 20 }, (_, at) => ({ methodName: 'aria2.getVersion', params: [`token:guess${at}`] }))],
    page,
  );
  expect((await rpc(url, 'aria2.getVersion', [`token:${TOKEN}`], page)).error.message).toBe('Unauthorized');
  expect((await api('GET', '/settings')).status).toBe(200);

  // Of every length, which a bare comparison of buffers would throw on.
  for (let length = 1; length <= 10; length++) {
    expect((await api('POST', '/login', { token: `${TOKEN.slice(0, length - 1)}?` }, {})).status).toBe(401);
  }
  const locked = await api('GET', '/settings');
  expect([locked.status, locked.headers.get('retry-after')]).toEqual([429, '60']);
});

test('a login cookie is strict, new each time, outlives a restart, and ends at logout or with the token', async ({
  rig,
}) => {
  let { api, run } = await serve(rig);
  const plain = await api('POST', '/login', { token: TOKEN }, {});
  expect(plain.headers.get('set-cookie')).toMatch(/^sluice_login=[\w-]{32}; Path=\/; HttpOnly; SameSite=Strict$/);
  const kept = await api(
    'POST',
    '/login',
    { token: TOKEN, remember: true },
    { cookie: cookieOf(plain), 'x-forwarded-proto': 'https' },
  );
  expect(kept.headers.get('set-cookie')).toMatch(/Max-Age=2592000.*Secure/);
  const spare = await api('POST', '/login', { token: TOKEN }, {});
  const statusWith = async (login) => (await api('GET', '/settings', undefined, { cookie: cookieOf(login) })).status;
  await run.stop('SIGTERM');
  ({ api, run } = await serve(rig));
  expect([await statusWith(plain), await statusWith(kept)]).toEqual([401, 200]);
  await api('POST', '/logout', {}, { cookie: cookieOf(kept) });
  expect([await statusWith(kept), await statusWith(spare)]).toEqual([401, 200]);
  await run.stop('SIGTERM');
  ({ api } = await serve(rig, [], 'another'));
  expect(await statusWith(spare)).toBe(401);
});

test('another site can use neither the cookie nor a rebound name', async ({ rig }) => {
  const { url, api } = await serve(rig, ['--allow-host', 'nas.test']);
  const cookie = cookieOf(await api('POST', '/login', { token: TOKEN }, {}));
  const status = async (headers, path = '/api/v1/settings') =>
    (await rawGet(url + path, { cookie, ...headers })).resume().statusCode;
  for (const headers of [
    { origin: 'http://page.test' },
    { origin: 'http://127.0.0.1:1' },
    { origin: 'null' },
    { 'sec-fetch-site': 'same-site' },
    { host: 'page.test' },
    { host: '127.0.0.1.page.test' },
  ]) {
    expect(await status(headers), JSON.stringify(headers)).toBe(403);
  }
  expect([
    await status({ origin: url }),
    await status({ host: 'nas.test:1' }),
    await status({ host: 'page.test' }, '/'),
  ]).toEqual([200, 200, 403]);
  expect((await rpc(url, 'aria2.getVersion', [], { cookie })).error.message).toBe('Unauthorized');
  const [error] = await once(new WebSocket(`${url}/jsonrpc`, { headers: { host: 'page.test' } }), 'error');
  expect(error.message).toMatch(/403/);
});

test('no path leaves the allowed folders, and no call widens them', async ({ rig }) => {
  const [outside, extra] = ['downloads-outside', 'extra'].map((name) => join(rig.root, name));
  mkdirSync(outside);
  writeFileSync(join(outside, 'private'), 'hush');
  symlinkSync(outside, rig.path('door'));
  symlinkSync(join(outside, 'new'), rig.path('dangling'));
  const origin = await rig.serve(serveFile(SMALL_FILE));
  const { url, api, add, until } = await serve(rig, ['--allow-dir', extra]);

  for (const dir of [outside, '..', 'a/../../b', 'door', 'door/deeper', 'dangling']) {
    const absolute = dir === outside ? dir : `${rig.dir}/${dir}`;
    const replies = await Promise.all([
      api('POST', '/downloads', { links: [NOWHERE], dir }),
      api('POST', '/commands/add', { links: [{ url: NOWHERE, dir }] }),
      api('PATCH', '/settings', { downloadDir: absolute }),
      api('GET', `/folders?path=${absolute}`),
    ]);
    expect(
      replies.map(({ status }) => status),
      dir,
    ).toEqual([403, 403, 403, 403]);
    for (const [method, ...params] of [
      ['addUri', [NOWHERE], { dir }],
      ['addUri', [NOWHERE], { out: `${dir}/a` }],
      ['changeGlobalOption', { dir: absolute }],
    ]) {
      expect((await rpc(url, `aria2.${method}`, [`token:${TOKEN}`, ...params])).error?.message, dir).toMatch(
        /allowed download folders/,
      );
    }
  }
  expect((await api('POST', '/downloads', { links: [NOWHERE], name: '../a' })).status).toBe(400);
  expect((await api('PATCH', '/settings', { extraCaFile: join(outside, 'private') })).status).toBe(403);
  expect((await rawGet(`${url}/assets/..%2F..%2Fcli%2Fsluice.js`, {})).resume().statusCode).toBe(404);

  await until(await add(origin.url(), { dir: extra }), 'completed');
  const id = await add(origin.url());
  await until(id, 'completed');
  rmSync(rig.path());
  symlinkSync(join(outside, 'private'), rig.path());
  expect((await api('GET', `/downloads/${id}/file`)).status).toBe(403);
  expect((await api('POST', '/commands/verify', { id, checksum: '0'.repeat(32) })).status).toBe(403);
});

test('sorting by type does not lead a file out of the allowed folders', async ({ rig }) => {
  const origin = await rig.serve(serveFile(SMALL_FILE));
  const { api, add, until } = await serve(rig);
  await api('PATCH', '/settings', { sortByType: true });
  await until(await add(origin.url('/a.zip')), 'completed');
  symlinkSync(rig.root, rig.path('Video'));
  await until(await add(origin.url('/b.mp4')), 'completed');
  const places = [rig.path('Archives/a.zip'), rig.path('b.mp4'), join(rig.root, 'b.mp4')];
  expect(places.map(existsSync)).toEqual([true, true, false]);
});

test('an extension with the token can hand over downloads, which stay in the allowed folders', async ({ rig }) => {
  const origin = await rig.serve(serveFile(SMALL_FILE));
  const { api, until } = await serve(rig);
  await api('PATCH', '/settings', { sortByType: true });
  symlinkSync(rig.root, rig.path('Video'));
  const headers = { authorization: `Bearer ${TOKEN}`, origin: 'moz-extension://id', 'sec-fetch-site': 'cross-site' };
  const send = (name, input) => api('POST', `/commands/${name}`, { ...input, cookies: [] }, headers);
  const capture = { url: origin.url('/a.mkv'), size: SMALL_FILE.size };
  await until((await send('capture', capture)).body.data.id, 'completed');
  await until((await send('addFromBrowser', { links: [{ url: origin.url('/b.mkv') }] })).body.data.ids[0], 'completed');
  expect(['a.mkv', 'b.mkv'].map((name) => existsSync(rig.path(name)))).toEqual([true, true]);
  expect((await send('capture', { ...capture, dir: rig.root })).status).toBe(400);
});

test('a short token of your own gets a warning', async ({ rig }) => {
  const { run } = await serve(rig, [], 'abc');
  expect((await run.stop('SIGTERM')).stdout).toMatch(/short enough to guess/);
});

test('no reply holds a secret', async ({ rig }) => {
  const { url, api, add } = await serve(rig);
  const secretLink = NOWHERE.replace('//', '//me:hush@');
  await api('PATCH', '/settings', { proxyMode: 'manual', proxyUrl: 'http://me:hush@127.0.0.1:1' });
  await api('POST', '/commands/setGoogleClient', { client: { id: 'id', secret: 'hush' } });
  const id = await add(secretLink, { headers: { cookie: 'hush' }, mirrors: [secretLink], paused: true });
  const replies = await Promise.all([
    ...['/downloads', `/downloads/${id}/details`, '/settings', '/accounts', '/openapi.json'].map((path) =>
      api('GET', path),
    ),
    ...['snapshot', 'exportLinks'].map((name) => api('POST', `/commands/${name}`, {})),
    ...['tellStatus', 'getUris', 'getOption', 'getGlobalOption'].map((name) =>
      rpc(url, `aria2.${name}`, [`token:${TOKEN}`, id]),
    ),
  ]);
  expect(replies.every(({ status, result }) => status === 200 || result)).toBe(true);
  expect(JSON.stringify(replies)).not.toContain('hush');
});

test('bodies past their limit get 413', async ({ rig }) => {
  const { url } = await serve(rig);
  for (const [path, limit] of [
    ['/api/v1/downloads', MAX_API_BODY_BYTES],
    ['/jsonrpc', MAX_RPC_BODY_BYTES],
  ]) {
    const headers = {
      authorization: `Bearer ${TOKEN}`,
      'content-type': 'application/json',
      'content-length': limit + 1,
    };
    const sending = request(url + path, { method: 'POST', headers, agent: false }).on('error', () => {});
    sending.write('{');
    expect((await once(sending, 'response'))[0].resume().statusCode).toBe(413);
  }
});
