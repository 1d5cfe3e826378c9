import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { contentOf } from '../support/content.ts';
import { serveFile } from '../support/reply.ts';
import { command } from './app.ts';
import { expectAccessible } from './axe.ts';
import { closeWindow, inMain, watchDesktop } from './main-probe.ts';
import { watchTray } from './tray-probe.ts';
import { button, expect, rowsWith, test } from './window.ts';

test('when the queue is done it counts down, can be cancelled, and asks the system', async ({
  launch,
  folders,
  serve,
}) => {
  test.skip(process.platform !== 'linux', 'Elsewhere the real commands are found without PATH.');
  // This folder is the whole PATH, so that the real systemctl and loginctl cannot be found.
  const bin = join(folders.root, 'bin');
  const log = join(folders.root, 'calls');
  mkdirSync(bin);
  const standIn = (name, more = '') =>
    writeFileSync(join(bin, name), `#!/bin/sh\necho "${name} $*" >> '${log}'\n${more}\n`, { mode: 0o755 });
  const calls = () => (existsSync(log) ? readFileSync(log, 'utf8').trim().split('\n') : []);
  standIn('loginctl');
  standIn('program', `while [ -d '${bin}' ] && [ ! -e '${bin}/go' ]; do /bin/sleep 0.05; done`);
  const app = await launch([], { PATH: bin });
  expect(await inMain(app.electron, () => process.env.PATH)).toBe(bin);
  const desktop = await watchDesktop(app.electron);
  const tray = await watchTray(app.electron);
  const server = await serve(serveFile(contentOf('hello')));
  let { page } = app;
  const add = (name) => command(page, 'add', { links: [server.url(`/${name}`)] });
  async function choose(name) {
    await button(page, 'When done').click();
    await page.getByRole('menuitemradio', { name }).click();
  }

  await button(page, 'Settings').click();
  await page.getByRole('tab', { name: 'Afterwards' }).click();
  await page.getByLabel('Run a program').fill(join(bin, 'program'));
  await page.keyboard.press('Enter');
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await choose('Shut down');
  await add('a.txt');
  await expect.poll(calls).toEqual([`program ${join(folders.downloads, 'a.txt')}`]);
  await expect(rowsWith(page, 'completed')).toHaveCount(1);
  await expect(page.getByText('Processing 1 finished file')).toBeVisible();
  expect(await command(page, 'whenDone', {})).toEqual({ action: 'shutDown', dueAt: null });
  await command(page, 'updateSettings', { finishedProgram: '' });

  await closeWindow(app.electron);
  const opened = app.electron.waitForEvent('window');
  writeFileSync(join(bin, 'go'), '');
  page = await opened;
  await expect(page.getByRole('alertdialog')).toContainText(/will shut down in \d+ seconds/);
  await expect(button(page, 'Cancel')).toBeFocused();
  await expect.poll(tray.enabledItems).toContain('Cancel the countdown');
  expect(await desktop.isKeptAwake()).toBe(true);
  await tray.choose('Cancel the countdown');
  await expect(page.getByRole('alertdialog')).toBeHidden();
  expect(await desktop.isKeptAwake()).toBe(false);

  await choose('Sleep');
  await add('b.txt');
  await button(page, 'Sleep now').click();
  await expect.poll(() => calls().slice(1)).toEqual(['loginctl suspend']);

  standIn('systemctl', 'echo "Access denied" >&2; exit 1');
  await choose('Shut down');
  await add('c.txt');
  await button(page, 'Shut down now').click();
  await expect(page.getByRole('alert')).toContainText('The computer did not shut down. Access denied');
  expect(calls().slice(1)).toEqual(['loginctl suspend', 'systemctl poweroff']);

  await button(page, 'List menu').click();
  await page.getByRole('menuitem', { name: 'Clear finished' }).click();
  await expect(page.getByText('No downloads yet')).toBeVisible();

  await choose('Quit Sluice');
  await add('d.txt');
  await expect(button(page, 'Quit now')).toBeVisible();
  await page.evaluate(() => void setTimeout(() => window.sluice.commands.skipCountdown({}), 50));
  await expect.poll(() => app.process.exitCode).toBe(0);
});
