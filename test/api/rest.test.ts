import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { expect } from 'vitest';
import { KiB } from '../../common/limits.ts';
import { contentOf } from '../support/content.ts';
import { assertExit, assertFolder } from '../support/outcomes.ts';
import { serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, SMALL_FILE } from '../support/samples.ts';
import { TOKEN } from '../support/serve.ts';
import { waitFor } from '../support/wait-for.ts';
import { rawGet, serve } from './serve-rig.ts';

const AUTH = { authorization: `Bearer ${TOKEN}` };
const NOWHERE = 'http://127.0.0.1:1/';

test('downloads are added, paged, filtered, changed and removed', async ({ rig }) => {
  const { api } = await serve(rig);
  const added = await api('POST', '/downloads', {
    links: ['one', 'two', 'three'].map((name) => NOWHERE + name),
    paused: true,
  });
  expect([added.status, added.body.ok]).toEqual([201, true]);
  const [one, two] = added.body.data.ids;
  const names = async (query) => (await api('GET', `/downloads?${query}`)).body.data.downloads.map(({ name }) => name);
  expect((await api('GET', '/downloads?offset=1&limit=1')).body.data).toMatchObject({
    total: 3,
    downloads: [{ id: two }],
  });
  expect((await api('POST', `/downloads/${one}/cancel`)).body.data.status).toBe('cancelled');
  expect([await names('status=cancelled,failed'), await names('search=%2FT&reverse=true&status=paused')]).toEqual([
    ['one'],
    ['three', 'two'],
  ]);
  await api('PATCH', `/downloads/${two}`, { speedLimit: 5000 });
  expect((await api('GET', `/downloads/${two}/details`)).body.data.speedLimit).toBe(5000);
  expect((await api('DELETE', `/downloads/${two}`)).body).toEqual({ ok: true, data: null });
  await api('POST', '/downloads/cancel');
  expect(await names('status=cancelled')).toEqual(['one', 'three']);
  expect((await api('PATCH', '/settings', { parallel: 5 })).body.data.parallel).toBe(5);
  expect((await api('GET', '/accounts')).body.data.accounts).toEqual([]);
});

test('every error has one shape, the right status, and names its field', async ({ rig }) => {
  const { api, url } = await serve(rig);
  for (const [call, status, code, message] of [
    [['POST', '/downloads', {}], 400, 'invalid-input', /^links:/],
    [['POST', '/downloads', { links: [NOWHERE], connections: 0 }], 400, 'invalid-input', /^connections:/],
    [['POST', '/downloads', { links: [NOWHERE], colour: 1 }], 400, 'invalid-input', /colour/],
    [['POST', '/downloads', { links: [NOWHERE], checksum: 'md5:0' }], 400, 'invalid-input', /checksum/],
    [['POST', '/downloads', { links: ['gopher://127.0.0.1/a'] }], 400, 'unsupported', /scheme/],
    [['POST', '/downloads', []], 400, 'invalid-input', /^body:/],
    [['GET', '/downloads?limit=many'], 400, 'invalid-input', /^limit:/],
    [['GET', '/downloads/0000'], 404, 'unknown-download', /no download/],
    [['GET', '/downloads/%zz'], 400, 'invalid-input', /malformed/],
    [['GET', '/nothing'], 404, 'not-found', /no such route/],
    [['POST', '/commands/openFile', { id: 'a' }], 404, 'not-found', /no such route/],
  ]) {
    expect(await api(...call), String(call)).toMatchObject({
      status,
      body: { ok: false, error: { code, message: expect.stringMatching(message) } },
    });
  }
  const broken = await fetch(`${url}/api/v1/downloads`, {
    method: 'POST',
    headers: { ...AUTH, 'content-type': 'application/json' },
    body: '{"hush',
  });
  expect([broken.status, await broken.text()]).toEqual([400, expect.not.stringContaining('hush')]);
});

test('a finished file is served with ranges, and inline only if it is media', async ({ rig }) => {
  const origin = await rig.serve(serveFile(SMALL_FILE));
  const { url, add, until, api } = await serve(rig);
  const fetchFile = async (name, query = '', headers = {}) => {
    const id = await add(origin.url(), { name });
    await until(id, 'completed');
    return fetch(`${url}/api/v1/downloads/${id}/file${query}`, { headers: { ...AUTH, ...headers } });
  };
  const part = await fetchFile('報告 50%.bin', '', { range: 'bytes=10-19' });
  expect([part.status, Buffer.from(await part.arrayBuffer())]).toEqual([206, SMALL_FILE.read(10, 20)]);
  expect(part.headers.get('content-disposition')).toBe(
    `attachment; filename="__ 50%.bin"; filename*=UTF-8''%E5%A0%B1%E5%91%8A%2050%25.bin`,
  );
  expect((await fetchFile('a.bin', '', { range: 'bytes=999999-' })).status).toBe(416);
  const shown = async (name) => {
    const { headers } = await fetchFile(name, '?inline=true');
    return [headers.get('content-disposition').split(';')[0], headers.get('content-type')];
  };
  expect(await shown('a.webm')).toEqual(['inline', 'video/webm']);
  for (const name of ['a.html', 'a.svg']) expect(await shown(name)).toEqual(['attachment', 'application/octet-stream']);
  expect((await api('GET', `/downloads/${await add(NOWHERE, { paused: true })}/file`)).status).toBe(409);
});

test('events begin with the true state and go on with changes', async ({ rig }) => {
  const { url, add } = await serve(rig);
  const before = await add(NOWHERE, { paused: true });
  const stream = await rawGet(`${url}/api/v1/events`, AUTH);
  let text = '';
  stream
    .setEncoding('utf8')
    .on('error', () => {})
    .on('data', (chunk) => {
      text += chunk;
    });
  await waitFor('the snapshot', () => new RegExp(`event: snapshot\ndata: .*${before}`).test(text));
  const after = await add(NOWHERE, { paused: true });
  expect(await waitFor('the change', () => new RegExp(`event: changes\ndata: .*${after}`).test(text))).toBe(true);
});

test('a client that stops reading events is dropped', async ({ rig }) => {
  const { url, api } = await serve(rig);
  const stream = (await rawGet(`${url}/api/v1/events`, AUTH)).on('error', () => {});
  const links = Array(400).fill(NOWHERE + 'x'.repeat(16_000));
  for (let round = 0; round < 4; round++) await api('POST', '/downloads', { links, paused: true });
  await api('GET', '/downloads?limit=0');
  await once(stream.resume(), 'close').catch(() => {});
  expect(stream.complete).toBe(false);
});

test('the OpenAPI document describes routes that exist', async ({ rig }) => {
  const { api } = await serve(rig);
  const { paths } = (await api('GET', '/openapi.json')).body;
  expect(paths['/api/v1/downloads'].post.requestBody.content['application/json'].schema.required).toEqual(['links']);
  for (const [path, operations] of Object.entries(paths).filter(([path]) => !/events|health/.test(path))) {
    for (const method of Object.keys(operations)) {
      const { body } = await api(method.toUpperCase(), path.replace('/api/v1', '').replace(/\{\w+\}/, 'x'));
      expect(body.error?.message ?? '', `${method} ${path}`).not.toMatch(/no such route|unexpected/);
    }
  }
});

test('the folder tree lists one level of the allowed folders', async ({ rig }) => {
  for (const name of ['b10', 'b2', '.hidden']) mkdirSync(rig.path(name));
  const { api } = await serve(rig);
  expect((await api('GET', '/folders')).body.data.folders).toEqual([{ name: 'downloads', path: rig.dir }]);
  expect((await api('GET', `/folders?path=${rig.dir}`)).body.data).toMatchObject({
    parent: null,
    folders: [{ name: 'b2' }, { name: 'b10' }],
  });
});

test('SIGTERM stops the server cleanly, and the next start continues', async ({ rig }) => {
  const origin = await rig.serve(serveFile(FILE, { rate: 300 * KiB }));
  const first = await serve(rig);
  const id = await first.add(origin.url(), { connections: 1 });
  (await rawGet(`${first.url}/api/v1/events`, AUTH)).on('error', () => {}).resume();
  await waitFor('progress', () => origin.bytesSent > 200 * KiB);
  assertExit(await first.run.stop('SIGTERM'), 0);
  origin.respond = serveFile(FILE);
  origin.bytesSent = 0;
  await (await serve(rig)).until(id, 'completed');
  await assertFolder(rig, { 'file.bin': FILE });
  expect(origin.requests.filter(({ range }) => range.end === Infinity)).toHaveLength(1);
});

test('add, list, pause, resume and cancel find the running server by themselves', async ({ rig }) => {
  const sluice = (...args) => rig.sluice(args).done;
  expect(await sluice('list')).toMatchObject({ code: 1, stderr: expect.stringMatching(/sluice serve/) });
  const origin = await rig.serve(serveFile(contentOf('hello')));
  const { run } = await serve(rig, [], '');
  const [first, second] = (await sluice('add', origin.url('/a'), origin.url('/b'), '--paused')).stdout.split('\n');
  expect((await sluice('cancel', second.slice(0, 8))).stdout).toMatch(/cancelled/);
  assertExit(await sluice('pause'), 2);
  await sluice('resume', '--all');
  await waitFor('the file', async () => (await sluice('list', '--status', 'completed')).stdout.startsWith(first));
  expect(JSON.parse((await sluice('list', '--json')).stdout).downloads).toHaveLength(2);
  expect((await sluice('retry', '--all')).stderr).toMatch(/No downloads match/);
  await sluice('retry', second);
  await waitFor('the second', async () => (await sluice('list', '--status', 'completed')).stdout.includes(second));
  expect((await run.stop('SIGTERM')).stdout).toMatch(/The token is in /);
});
