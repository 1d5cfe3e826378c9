import { join } from 'node:path';
import Aria2 from 'aria2';
import { expect } from 'vitest';
import { KiB } from '../../common/limits.ts';
import { hashOf } from '../support/content.ts';
import { startDaemon } from '../support/programs/daemon.ts';
import { routes, serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, SMALL_FILE } from '../support/samples.ts';
import { TOKEN } from '../support/serve.ts';
import { playSession } from './aria2-script.ts';
import { serve } from './serve-rig.ts';

/** A value with its leaves replaced by their kinds, and each list by its first entry. */
function shapeOf(value) {
  if (Array.isArray(value)) return value.slice(0, 1).map(shapeOf);
  if (typeof value === 'object')
    return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, shapeOf(inner)]));
  return typeof value;
}

test.for([
  ['POST', false],
  ['a WebSocket', true],
])("one session by %s gives the same shapes and states as with Debian's aria2c", async ([, overSocket], { rig }) => {
  const server = await rig.serve(
    routes({ '/small': serveFile(SMALL_FILE), '/slow': serveFile(FILE, { rate: 4 * KiB }) }),
  );
  const session = { secret: TOKEN, origin: server.url(''), checksum: `sha-256=${hashOf(SMALL_FILE)}`, overSocket };
  const dir = join(rig.root, 'aria2');
  const port = await startDaemon(rig, 'aria2c', (port) => [
    '--no-conf',
    '--quiet',
    '--enable-rpc',
    '--disable-ipv6',
    `--rpc-listen-port=${port}`,
    `--rpc-secret=${TOKEN}`,
    `--dir=${dir}`,
    `--save-session=${join(rig.root, 'session')}`,
  ]);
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
