import { join } from 'node:path';
import { ipcCommands } from '../../common/contract.ts';
import { projectRoot } from '../../scripts/project.js';
import { expect } from './app.ts';
import { test } from './fixtures.ts';

test('the page is sandboxed and sees only the bridge', async ({ app: { electron, page } }) => {
  const preferences = await electron.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
  );
  expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
  const seen = await page.evaluate(() => ({
    node: ['require', 'process', 'Buffer'].filter((name) => name in window),
    bridge: Object.keys(window.sluice),
    commands: Object.keys(window.sluice.commands),
  }));
  expect(seen).toEqual({ node: [], bridge: ['commands', 'subscribe'], commands: Object.keys(ipcCommands) });
});

test('the page runs no injected script, and has no network or permissions', async ({ app: { page }, file }) => {
  const outcome = await page.evaluate(async (url) => {
    document.head.append(Object.assign(document.createElement('script'), { text: 'window.injected = true' }));
    return {
      injected: 'injected' in window,
      fetched: await fetch(url, { mode: 'no-cors' }).then(Boolean, () => false),
      notifications: await Notification.requestPermission(),
      clipboard: (await navigator.permissions.query({ name: 'clipboard-read' })).state,
    };
  }, file.server.url());
  expect(outcome).toEqual({ injected: false, fetched: false, notifications: 'denied', clipboard: 'denied' });
  expect(file.server.requests).toEqual([]);
});

test('the page can neither navigate nor open a window', async ({ app: { electron, page }, file }) => {
  const contents = await electron.evaluateHandle(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].webContents);
  expect(await page.evaluate((url) => window.open(url), file.server.url())).toBeNull();
  const wasPrevented = await contents.evaluate((contents, url) => {
    void contents.executeJavaScript(`location.href = ${JSON.stringify(url)}`);
    return new Promise((resolve) => contents.once('will-frame-navigate', (event) => resolve(event.defaultPrevented)));
  }, file.server.url());
  expect(wasPrevented).toBe(true);
  expect(await contents.evaluate((contents) => contents.getURL())).toBe('app://sluice/index.html');
  expect(file.server.requests).toEqual([]);
});

test("Chromium's session reaches nothing but the page's own files", async ({ app: { electron }, file }) => {
  const statusOf = (url: string) =>
    electron.evaluate(({ net }, url) => net.fetch(url).then(({ status }) => status, String), url);
  expect(await statusOf('app://sluice/index.html')).toBe(200);
  expect(await statusOf('app://sluice/..%2fmain%2findex.js')).toBe(404);
  expect(await statusOf('app://sluice/%2e%2e/main/index.js')).toBe(404);
  expect(await statusOf(file.server.url())).toContain('ERR_BLOCKED_BY_CLIENT');
  expect(await electron.evaluate(({ session }) => session.defaultSession.getSpellCheckerLanguages())).toEqual([]);
});

test('malformed commands are refused', async ({ app: { page } }) => {
  const outcomes = await page.evaluate(() => {
    const { pause, openFile, updateSettings, snapshot } = window.sluice.commands;
    return Promise.all([pause({ ids: 'all' }), openFile({ path: 'a' }), updateSettings({ parallel: -1 }), snapshot()]);
  });
  expect(outcomes.map(({ error }) => error?.code)).toEqual(Array(4).fill('invalid-input'));
});

test('commands from any other window are refused', async ({ app: { electron } }) => {
  const outcome = await electron.evaluate(
    async ({ BrowserWindow }, preload) => {
      const stranger = new BrowserWindow({ show: false, webPreferences: { preload } });
      await stranger.loadURL('app://sluice/index.html');
      return stranger.webContents.executeJavaScript('window.sluice.commands.snapshot({})');
    },
    join(projectRoot, 'dist', 'preload', 'index.cjs'),
  );
  expect(outcome).toMatchObject({ ok: false, error: { code: 'access-denied' } });
});
