import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { MiB } from '../../common/limits.ts';
import { seededContent } from '../support/content.ts';
import { serveFile, wholeReply } from '../support/reply.ts';
import { command, expect } from './app.ts';
import { expectStatus, test } from './fixtures.ts';
import { chooseFromMenu, closeWindow, inMain, watchDesktop } from './main-probe.ts';

test('a batch shows progress, keeps the system awake, notifies once and quits', async ({ app, file }) => {
  const desktop = await watchDesktop(app.electron);
  const add = (page, ...paths) => command(page, 'add', { links: paths.map((path) => file.server.url(path)) });
  const slow = file.server.respond;
  file.server.respond = (request) => (request.path === '/lost.zip' ? { status: 404 } : slow(request));
  await add(app.page, '/a.iso', '/b.iso', '/lost.zip');
  await expectStatus(app.page, 'lost.zip', 'failed');
  await expect.poll(desktop.progress).toBeLessThan(1);
  await expect.poll(desktop.progress).toBeGreaterThan(0);
  expect(await desktop.isKeptAwake()).toBe(true);
  expect(await desktop.notifications()).toEqual([]);

  file.speedUp();
  await expect.poll(desktop.notifications).toEqual([expect.stringMatching(/^2 downloads finished, 1 failed: .*lost/)]);
  expect([await desktop.progress(), await desktop.isKeptAwake()]).toEqual([-1, false]);

  await closeWindow(app.electron);
  const [page] = await Promise.all([app.electron.waitForEvent('window'), desktop.clickNotification()]);
  await expectStatus(page, 'a.iso', 'completed');

  file.server.respond = serveFile(seededContent(1000));
  await command(page, 'updateSettings', { notifications: false });
  await add(page, '/quiet.zip');
  await expectStatus(page, 'quiet.zip', 'completed');
  expect(await desktop.notifications()).toHaveLength(1);

  await command(page, 'updateSettings', { quitWhenDone: true });
  file.server.respond = slow;
  await add(page, '/last.iso');
  await expectStatus(page, 'last.iso', 'active');
  await chooseFromMenu(app.electron, 'Pause All');
  await expectStatus(page, 'last.iso', 'paused');
  expect(await desktop.isKeptAwake()).toBe(false);
  file.speedUp();
  await chooseFromMenu(app.electron, 'Resume All');
  await expect.poll(() => app.process.exitCode).toBe(0);
});

test('the menu reaches a closed window, and asks before progress is lost', async ({ app: { electron }, file }) => {
  const desktop = await watchDesktop(electron);
  await closeWindow(electron);
  const [page] = await Promise.all([electron.waitForEvent('window'), chooseFromMenu(electron, 'Settings…')]);
  await expect(page.getByRole('dialog', { name: 'Settings' })).toBeVisible();
  await page.keyboard.press('Escape');
  await Promise.all([page.waitForEvent('filechooser'), chooseFromMenu(electron, 'Import Links…')]);

  const content = seededContent(48 * MiB);
  file.server.respond = () => wholeReply(content, { rate: 50_000, headers: { 'accept-ranges': undefined } });
  const [id] = (await command(page, 'add', { links: [file.server.url('/once.iso')] })).ids;
  const download = async () => (await command(page, 'details', { id })).download;
  await expect.poll(desktop.progress).toBe(0);
  expect((await download()).resumable).toBe(false);
  await chooseFromMenu(electron, 'Pause All');
  await chooseFromMenu(electron, process.platform === 'darwin' ? 'Quit Sluice' : 'Quit');
  await expect.poll(desktop.questions).toEqual(['Pause and lose some progress?', 'Quit and lose some progress?']);
  expect((await download()).status).toBe('active');
  await desktop.answerWith({ button: 'Pause anyway' });
  await chooseFromMenu(electron, 'Pause All');
  await expectStatus(page, 'once.iso', 'paused');
});

test('a link copied elsewhere is offered, even to a closed window', async ({ app: { electron, page }, file }) => {
  const desktop = await watchDesktop(electron);
  const copy = (path) => inMain(electron, ({ clipboard }, url) => clipboard.writeText(url), file.server.url(path));
  await copy('/before.zip');
  await command(page, 'updateSettings', { watchClipboard: true });
  await closeWindow(electron);
  await copy('/new.zip');
  await expect.poll(desktop.notifications).toEqual(['1 link copied: Click to review in Sluice.']);

  const [reopened] = await Promise.all([electron.waitForEvent('window'), desktop.clickNotification()]);
  await expect(reopened.getByText(/^Download new\.zip/)).toBeVisible();
  expect((await command(reopened, 'snapshot', {})).downloads).toEqual([]);
});

test('the window and the settings carry over to the next start', async ({ launch, folders }) => {
  const boundsOf = (electron) => inMain(electron, ({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getBounds());
  const themeOf = (electron) => inMain(electron, ({ nativeTheme }) => nativeTheme.themeSource);
  const bounds = { x: 70, y: 90, width: 800, height: 500 };

  const first = await launch();
  await inMain(first.electron, ({ BrowserWindow }, to) => BrowserWindow.getAllWindows()[0].setBounds(to), bounds);
  await expect.poll(() => boundsOf(first.electron)).toEqual(bounds);
  await command(first.page, 'updateSettings', { theme: 'dark', closeToTray: false, quitWhenDone: true });
  await expect.poll(() => themeOf(first.electron)).toBe('dark');
  await closeWindow(first.electron);
  await expect.poll(() => first.process.exitCode).toBe(0);

  const second = await launch();
  expect([await boundsOf(second.electron), await themeOf(second.electron)]).toEqual([bounds, 'dark']);
  await second.quit();

  await writeFile(join(folders.profile, 'window.json'), '{"version":1,"bou');
  expect(await boundsOf((await launch()).electron)).toMatchObject({ width: 1040, height: 680 });
});

test('start at login writes an entry that starts in the tray', async ({ app, launchHidden, launchAgain, folders }) => {
  test.skip(process.platform !== 'linux', 'Other systems keep login items outside the test folders.');
  const entry = () => readFile(join(folders.root, 'config/autostart/sluice.desktop'), 'utf8').catch(() => 'none');
  await command(app.page, 'updateSettings', { startAtLogin: true });
  await expect.poll(entry).toMatch(/^Exec=env .*SLUICE_HOME=.* --hidden$/m);
  await app.quit();

  const electron = await launchHidden();
  // The menu is installed in the same turn that would open the window.
  const isUp = ({ Menu }) => Menu.getApplicationMenu()?.items.some(({ label }) => label === '&Downloads');
  await expect.poll(() => inMain(electron, isUp)).toBe(true);
  expect(await inMain(electron, ({ BrowserWindow }) => BrowserWindow.getAllWindows().length)).toBe(0);

  const [page] = await Promise.all([electron.waitForEvent('window'), launchAgain()]);
  await page.waitForURL('app://sluice/**');
  await command(page, 'updateSettings', { startAtLogin: false });
  await expect.poll(entry).toBe('none');
});
