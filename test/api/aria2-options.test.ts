import { expect } from 'vitest';
import { KiB } from '../../common/limits.ts';
import { hashOf, hashOfFile } from '../support/content.ts';
import { startMicrosocks, startTinyproxy } from '../support/programs/proxies.ts';
import { serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, SMALL_FILE } from '../support/samples.ts';
import { waitFor } from '../support/wait-for.ts';
import { serve } from './serve-rig.ts';

test("a download's proxy and user agent come before the global ones, and outlive a restart", async ({ rig }) => {
  const origin = await rig.serve(serveFile(SMALL_FILE));
  const [global, own] = [await startTinyproxy(rig), await startMicrosocks(rig)];
  let { call, until, run } = await serve(rig);
  await call('changeGlobalOption', { 'all-proxy': global.url(), 'user-agent': 'Global/1' });
  const shown = await call('getGlobalOption');
  expect(shown).toMatchObject({ 'user-agent': 'Global/1', 'all-proxy': expect.stringContaining('pat:***@') });
  await call('changeGlobalOption', shown);
  const moved = { 'all-proxy': `http://pat:***@127.0.0.1:${origin.port}` };
  await expect(call('changeGlobalOption', moved)).rejects.toThrow(/password/);

  await until(await call('addUri', [origin.url('/a')]), 'completed');
  await until(await call('addUri', [origin.url('/b')], { 'all-proxy': '' }), 'completed');
  expect([global.connections, own.connections]).toEqual([1, 0]);
  const login = { 'http-proxy-user': 'pat', 'http-proxy-passwd': 'hush@so:cks' };
  const options = { 'http-proxy': own.url('wrong'), ...login, 'user-agent': 'Own/1', split: '2', pause: 'true' };
  const gid = await call('addUri', [origin.url('/c')], options);
  expect((await call('getOption', gid)).split).toBe('2');
  await run.stop('SIGTERM');
  ({ call, until } = await serve(rig));
  await call('unpause', gid);
  await until(gid, 'completed');
  expect([global.connections, own.connections]).toEqual([1, 1]);
  expect(origin.requests.map(({ headers }) => headers['user-agent'])).toEqual(['Global/1', 'Global/1', 'Own/1']);
});

test('an option that cannot be honoured is refused by name, and changes nothing', async ({ rig }) => {
  const origin = await rig.serve(serveFile(SMALL_FILE));
  const { call, api } = await serve(rig);
  const gid = await call('addUri', [origin.url()], { pause: 'true', 'disk-cache': '1M', 'dry-run': 'false' });
  const refuses = (method, subject, name) =>
    expect(call(method, ...subject, { [name]: 'true', 'max-concurrent-downloads': '9' })).rejects.toThrow(name);
  for (const name of ['no-proxy', 'interface', 'load-cookies', 'certificate', 'dry-run', 'all-proxy-user', 'gid'])
    await refuses('addUri', [[origin.url()]], name);
  for (const name of ['all-proxy', 'user-agent', 'header', 'out', 'dir']) await refuses('changeOption', [gid], name);
  for (const name of ['header', 'http-passwd', 'no-proxy']) await refuses('changeGlobalOption', [], name);
  const cloud = call('addUri', ['https://www.dropbox.com/s/abc/a.zip'], { 'all-proxy': origin.url(''), pause: 'true' });
  await expect(cloud).rejects.toThrow(/cloud link/);
  expect(await call('changeOption', gid, await call('getOption', gid))).toBe('OK');
  const { downloads, settings } = (await api('POST', '/commands/snapshot')).body.data;
  expect([downloads.length, settings.parallel]).toEqual([1, 3]);
});

test("AriaNg's Retry keeps the secrets, the server's name and the partial data", async ({ rig }) => {
  let isBroken = true;
  const file = serveFile(FILE, { headers: { 'content-disposition': 'attachment; filename=real.bin' } });
  const origin = await rig.serve((request) =>
    isBroken || request.headers.cookie !== 'id=hush' || !request.headers.authorization
      ? { status: 404 }
      : file(request),
  );
  const { call, until } = await serve(rig);
  const link = origin.url('/get').replace('//', '//pat:hush@');
  const gid = await call('addUri', [link], { header: ['Cookie: id=hush'], 'max-download-limit': '200K' });
  async function retry(more = {}) {
    await until(gid, 'failed');
    isBroken = false;
    const [{ files }, options] = [await call('tellStatus', gid), await call('getOption', gid)];
    expect(JSON.stringify([files, options])).not.toContain('hush');
    expect(await call('addUri', [files[0].uris[0].uri], { ...options, ...more })).toBe(gid);
  }
  await retry();
  await waitFor('bytes', async () => (await call('tellStatus', gid)).completedLength > 200 * KiB);
  await call('pause', gid);
  isBroken = true;
  await call('unpause', gid);
  await until(gid, 'failed');
  const before = origin.requests.length;
  await retry({ 'max-download-limit': '0' });
  await until(gid, 'completed');
  expect(rig.files()).toEqual(['real.bin']);
  expect(await hashOfFile(rig.path('real.bin'))).toBe(hashOf(FILE));
  const refetches = origin.requests
    .slice(before)
    .filter(({ range }) => !range || (range.start === 0 && range.end > 200 * KiB));
  expect(refetches).toEqual([]);
});
