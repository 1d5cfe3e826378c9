import { existsSync, mkdirSync, readlinkSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { VERSION } from '../../common/version.ts';
import { chromiumManifest, startHost } from '../support/native-host.ts';
import { waitFor } from '../support/wait-for.ts';
import { appEnvironment, expect, test } from './app.ts';

test.skip(process.platform !== 'linux', 'Other systems keep manifests elsewhere.');

test.beforeEach(({ folders }) => void mkdirSync(join(folders.root, 'config', 'chromium')));

async function hostOf(folders) {
  await waitFor('the manifest', () => existsSync(chromiumManifest(folders.root)));
  return startHost(chromiumManifest(folders.root), appEnvironment(folders));
}

test('the host relays the listed commands, outlives the app, and starts it only when asked', async ({
  app,
  folders,
}) => {
  const host = await hostOf(folders);
  const hello = (starts) => host.send('hello', { browser: 'Chromium', starts });
  expect((await hello(false)).data).toEqual({ isRunning: true, version: VERSION, theme: 'system' });
  expect(statSync(join(folders.profile, 'browser')).mode & 0o777).toBe(0o700);
  expect((await host.send('list', {})).data.total).toBe(0);
  expect((await host.send('pause', { ids: 1 })).error.message).toMatch(/^ids: /);
  expect((await host.send('updateSettings', { apiEnabled: true })).error.message).toMatch(/no such command/);

  await app.quit();
  expect((await hello(false)).data).toEqual({ isRunning: false });
  expect((await host.send('list', {})).error.code).toBe('network');

  const lock = join(folders.profile, 'chromium', 'SingletonLock');
  const started = await hello(true);
  const pid = Number(readlinkSync(lock).split('-').pop());
  try {
    expect(started.data.isRunning).toBe(true);
    expect(await host.close()).toBe(0);
    const next = await hostOf(folders);
    expect((await next.send('list', {})).ok).toBe(true);
    await next.close();
  } finally {
    process.kill(pid, 'SIGTERM');
    await waitFor('the app to end', () => !existsSync(`/proc/${pid}/exe`));
  }
});
