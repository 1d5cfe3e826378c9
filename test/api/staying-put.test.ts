import { mkdirSync, readdirSync, renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { KiB } from '../../common/limits.ts';
import { startCli } from '../support/cli.ts';
import { serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { SMALL_FILE } from '../support/samples.ts';
import { TOKEN } from '../support/serve.ts';
import { waitFor } from '../support/wait-for.ts';
import { rpcAt, serve } from './serve-rig.ts';

test('a client that keeps sending an old token does not lock out the right one', async ({ rig }) => {
  const { api } = await serve(rig);
  for (let poll = 0; poll < 30; poll++)
    expect((await api('GET', '/settings', undefined, { authorization: 'Bearer old' })).status).toBe(401);
  expect((await api('GET', '/settings')).status).toBe(200);
});

test("the proxy's stored password goes to no other proxy", async ({ rig }) => {
  const [origin, proxy] = [await rig.serve(serveFile(SMALL_FILE)), await rig.serve(serveFile(SMALL_FILE))];
  const { api, add, until } = await serve(rig);
  const setProxy = async (proxyUrl) => (await api('PATCH', '/settings', { proxyMode: 'manual', proxyUrl })).status;
  expect(await setProxy(`http://pat:hush@127.0.0.1:${proxy.port}`)).toBe(200);
  for (const other of [`http://pat:***@127.0.0.1:${origin.port}`, `socks5://pat:***@127.0.0.1:${proxy.port}`])
    expect(await setProxy(other)).toBe(400);
  expect(await setProxy(`http://pat:***@127.0.0.1:${proxy.port}`)).toBe(200);
  await until(await add(origin.url()), 'completed');
  expect(proxy.requests[0].headers['proxy-authorization']).toBe(`Basic ${btoa('pat:hush')}`);
});

test.for(['before it starts', 'while the server is silent', 'while it runs'])(
  'a folder that is swapped for a symbolic link %s is not written through',
  async (when, { rig }) => {
    const outside = join(rig.root, 'outside');
    mkdirSync(rig.path('sub'));
    const swap = () => {
      renameSync(rig.path('sub'), outside);
      symlinkSync(outside, rig.path('sub'));
    };
    const origin = await rig.serve((request) => {
      if (when === 'while the server is silent' && request.index === 0) swap();
      return serveFile(SMALL_FILE)(request);
    });
    let { api, add, until, run } = await serve(rig);
    const id = await add(origin.url(), { dir: 'sub', paused: true, speedLimit: when === 'while it runs' ? KiB : 0 });
    await run.stop('SIGTERM');
    ({ api, until } = await serve(rig));
    if (when === 'before it starts') swap();
    await api('POST', `/downloads/${id}/resume`);
    if (when === 'while it runs') {
      await waitFor('bytes', async () => (await api('GET', `/downloads/${id}`)).body.data.received > 0);
      swap();
      await api('PATCH', `/downloads/${id}`, { speedLimit: 0 });
    }
    await until(id, 'failed');
    expect((await api('GET', `/downloads/${id}`)).body.data.problem.code).toBe('forbidden');
    if (when === 'while it runs') expect(readdirSync(outside)).not.toContain('file.bin');
    else expect(readdirSync(outside)).toEqual([]);
  },
);

test("a client's download folder outlives a restart, and never becomes the allowed one", async ({ rig }) => {
  const [own, extra] = ['Downloads', 'extra'].map((name) => join(rig.root, name));
  async function withServer(args, use) {
    const env = { SLUICE_TOKEN: TOKEN, HOME: rig.root, USERPROFILE: rig.root };
    const run = startCli(['serve', '--port', '0', ...args], { home: rig.home, env });
    rig.defer(() => run.stop('SIGKILL'));
    let output = '';
    run.child.stdout.on('data', (text) => {
      output += text;
    });
    await use(rpcAt(await waitFor('the server', () => /listening on (\S+) /.exec(output)?.[1])));
    await run.stop('SIGTERM');
  }
  await withServer([], (call) => call('changeGlobalOption', { dir: join(own, 'sub') }));
  await withServer(['--allow-dir', extra], async (call) => {
    expect((await call('getGlobalOption')).dir).toBe(join(own, 'sub'));
    await call('changeGlobalOption', { dir: own });
    await call('changeGlobalOption', { dir: extra });
  });
  await withServer([], async (call) => {
    expect((await call('getGlobalOption')).dir).toBe(own);
    await expect(call('changeGlobalOption', { dir: extra })).rejects.toThrow(/allowed download folders/);
  });
});
