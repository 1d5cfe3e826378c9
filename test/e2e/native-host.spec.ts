import { existsSync, mkdirSync, readdirSync, readFileSync, readlinkSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { VERSION } from '../../common/version.ts';
import { electronFlags } from '../../scripts/electron-runtime.js';
import { chromiumManifest, startHost } from '../support/native-host.ts';
import { serveFile } from '../support/reply.ts';
import { SMALL_FILE } from '../support/samples.ts';
import { waitFor } from '../support/wait-for.ts';
import { appEnvironment } from './app.ts';
import { expectAccessible } from './axe.ts';
import { button, expect, rowsWith, test } from './window.ts';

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
    // The host runs without a sandbox, which the app must not inherit.
    expect(readFileSync(`/proc/${pid}/environ`, 'utf8')).not.toContain('ELECTRON_DISABLE_SANDBOX');
    expect(readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes('--no-sandbox')).toBe(electronFlags.length > 0);
    expect(await host.close()).toBe(0);
    const next = await hostOf(folders);
    expect((await next.send('list', {})).ok).toBe(true);
    await next.close();
  } finally {
    process.kill(pid, 'SIGTERM');
    await waitFor('the app to end', () => !existsSync(`/proc/${pid}/exe`));
  }
});

test('Settings shows who is connected, and offered links are picked and added with their cookies', async ({
  page,
  folders,
  serve,
}) => {
  const cookies: unknown[] = [];
  const origin = await serve((request) => {
    cookies.push(request.headers.cookie);
    return serveFile(SMALL_FILE)(request);
  });
  const host = await hostOf(folders);
  await host.send('hello', { browser: 'Chromium', starts: false });
  await button(page, 'Settings').click();
  await page.getByRole('tab', { name: 'Browser' }).click();
  await expect(page.getByRole('listitem').filter({ hasText: 'Chromium' })).toContainText('Last connected');
  await expectAccessible(page);

  const photos = Array.from({ length: 5000 }, (_, index) => origin.url(`/photo-${index}.jpg`));
  const papers = ['a', 'b', 'c'].map((name) => ({ url: origin.url(`/${name}.pdf`), name: `Paper ${name}` }));
  const links = ['javascript:void(0)', 'http://', origin.url('/logout'), ...papers, ...papers, ...photos];
  const cookie = { name: 'session', value: 'hush', domain: '127.0.0.1', hostOnly: true, path: '/', secure: false };
  const offered = await host.send('offerLinks', { links, browser: { pageUrl: origin.url('/'), cookies: [cookie] } });
  expect(offered).toEqual({ ok: true });
  await button(page, 'Done').click();

  const dialog = page.getByRole('dialog', { name: 'Add links' });
  const total = dialog.getByRole('status');
  await expect(total).toHaveText('5,003 of 5,004 links');
  expect(await dialog.getByRole('listitem').count()).toBeLessThan(40);
  await expectAccessible(page);
  await dialog.getByLabel('Filter').fill('photo-1*9.JPG');
  await expect(total).toHaveText('111 of 5,004 links');
  await dialog.getByLabel('Filter').fill('');
  await dialog.getByLabel('File type').selectOption('document');
  await dialog.getByLabel('b.pdf').uncheck();
  expect(cookies).toEqual([]);
  await button(dialog, 'Add').click();
  await expect(rowsWith(page, 'completed')).toHaveCount(2);
  expect(readdirSync(folders.downloads).sort()).toEqual(['a.pdf', 'c.pdf']);
  expect(new Set(cookies)).toEqual(new Set(['session=hush']));
  await host.close();
});
