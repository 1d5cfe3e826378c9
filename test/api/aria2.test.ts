import { once } from 'node:events';
import { join } from 'node:path';
import Aria2 from 'aria2';
import { expect } from 'vitest';
import WebSocket from 'ws';
import { KiB } from '../../common/limits.ts';
import { hashOf } from '../support/content.ts';
import { startDaemon } from '../support/programs/daemon.ts';
import { routes, serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, SMALL_FILE } from '../support/samples.ts';
import { TOKEN } from '../support/serve.ts';
import { waitFor } from '../support/wait-for.ts';
import { playSession } from './aria2-script.ts';
import { rpcAt, serve } from './serve-rig.ts';

/** A value with its leaves replaced by their kinds, and each list by its first entry. */
function shapeOf(value) {
  if (Array.isArray(value)) return value.slice(0, 1).map(shapeOf);
  if (typeof value === 'object')
    return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, shapeOf(inner)]));
  return typeof value;
}

const startAria2 = (rig, dir) =>
  startDaemon(rig, 'aria2c', (port) => [
    '--no-conf',
    '--quiet',
    '--enable-rpc',
    '--disable-ipv6',
    `--rpc-listen-port=${port}`,
    `--rpc-secret=${TOKEN}`,
    `--dir=${dir}`,
    `--save-session=${join(rig.root, 'session')}`,
  ]);

test.for([
  ['POST', false],
  ['a WebSocket', true],
])("one session by %s gives the same shapes and states as with Debian's aria2c", async ([, overSocket], { rig }) => {
  const server = await rig.serve(
    routes({ '/small': serveFile(SMALL_FILE), '/slow': serveFile(FILE, { rate: 4 * KiB }) }),
  );
  const session = { secret: TOKEN, origin: server.url(''), checksum: `sha-256=${hashOf(SMALL_FILE)}`, overSocket };
  const dir = join(rig.root, 'aria2');
  const port = await startAria2(rig, dir);
  const { url } = await serve(rig);
  const [theirs, ours] = await Promise.all([
    playSession({ ...session, port, dir }),
    playSession({ ...session, port: new URL(url).port, dir: rig.dir }),
  ]);

  expect(ours.facts).toEqual(theirs.facts);
  expect(shapeOf(ours.shapes)).toMatchObject(shapeOf(theirs.shapes));
  expect(theirs.methods).toEqual(expect.arrayContaining(ours.methods));
  const sent = server.requests
    .filter(({ path }) => path === '/small')
    .map(({ headers }) => [headers.referer, headers['x-one'], headers.cookie]);
  expect(sent).toEqual(Array(2).fill(['http://page.test/', '1', 'a=b']));
});

test("an extension's empty values are tolerated, several URIs are mirrors, and torrents are refused clearly", async ({
  rig,
}) => {
  const server = await rig.serve(routes({ '/file.bin': serveFile(SMALL_FILE) }));
  const { url, until } = await serve(rig);
  const client = new Aria2({ host: '127.0.0.1', port: new URL(url).port, secret: TOKEN });
  const options = {
    out: '',
    dir: '',
    referer: '',
    checksum: null,
    split: 5,
    header: ['', 'Cookie: ', ':path: /', 'Range: bytes=5-'],
  };
  await until(await client.call('addUri', [server.url('/gone'), server.url()], options), 'completed');
  expect(rig.files()).toEqual(['file.bin']);
  await expect(client.call('addTorrent', 'ZGU=')).rejects.toThrow(/does not support BitTorrent/);
  await expect(client.call('addUri', ['magnet:?xt=urn:btih:0'])).rejects.toThrow(/Unsupported scheme "magnet:"/);
});

test.for(['aria2c', 'Sluice'])(
  '%s: gid, changeUri, getServers, GET, and a listener that sends nothing',
  async (name, { rig }) => {
    const origin = await rig.serve(serveFile(FILE, { rate: 64 * KiB }));
    const url = name === 'Sluice' ? (await serve(rig)).url : `http://127.0.0.1:${await startAria2(rig, rig.dir)}`;
    const call = rpcAt(url);
    // As aria2p connects.
    const listener = new WebSocket(`${url}/jsonrpc`, { origin: url }).on('error', () => {});
    const heard = [];
    listener.on('message', (data) => heard.push(JSON.parse(data)));
    await once(listener, 'open');

    const [gid, old, fresh] = ['0123456789abcdef', origin.url('/old'), origin.url('/new')];
    expect(await call('addUri', [old], { gid, pause: 'true' })).toBe(gid);
    await expect(call('addUri', [old], { gid })).rejects.toThrow(/not unique|No URI to download/);
    await expect(call('getServers', gid)).rejects.toThrow(/No active download/);
    expect(await call('changeUri', gid, 1, [old, origin.url('/unknown')], [fresh])).toEqual([1, 1]);
    expect((await call('tellStatus', gid)).status).toBe('paused');
    await call('unpause', gid);
    const server = await waitFor(
      'a connection',
      async () => (await call('getServers', gid).catch(() => []))[0]?.servers[0],
    );
    expect(server).toEqual({ uri: fresh, currentUri: fresh, downloadSpeed: expect.stringMatching(/^\d+$/) });
    await waitFor('a notification', () => heard.length > 0);
    expect(heard[0]).toEqual({ jsonrpc: '2.0', method: 'aria2.onDownloadStart', params: [{ gid }] });

    const result = await call('getSessionInfo');
    expect(result.sessionId).toMatch(/^[\da-f]{40}$/);
    const encode = (value) => encodeURIComponent(btoa(JSON.stringify(value)));
    const get = async (query) => (await fetch(`${url}/jsonrpc?${query}`)).text();
    const [method, params] = ['aria2.getSessionInfo', [`token:${TOKEN}`]];
    const single = `method=${method}&id=a&params=${encode(params)}`;
    const reply = { jsonrpc: '2.0', id: 'a', result };
    expect(JSON.parse(await get(single))).toEqual(reply);
    expect(JSON.parse(await get(`params=${encode([{ id: 'a', method, params }])}`))).toEqual([reply]);
    expect(await get(`${single}&jsoncallback=back`)).toBe(`back(${await get(single)})`);
  },
);
