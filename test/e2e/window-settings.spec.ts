import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { rootCertificates } from 'node:tls';
import { MiB } from '../../common/limits.ts';
import { command } from './app.ts';
import { expectAccessible } from './axe.ts';
import { button, expect, test } from './window.ts';

const settingsOf = async (page) => (await command(page, 'snapshot', {})).settings;
const openTab = (page, name) => page.getByRole('tab', { name }).click();

test('settings apply on Enter, on leaving a field and on closing; a bad value is refused', async ({ page }) => {
  await button(page, 'Settings').click();
  await page.getByLabel('Downloads at once').fill('0');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toContainText('from 1 to 64');

  for (const text of ['4', '']) {
    await page.getByLabel('Downloads at once').fill(text);
    await page.keyboard.press('Enter');
    await expect.poll(() => settingsOf(page)).toMatchObject({ autoParallel: text === '' });
  }

  await page.getByLabel('Downloads at once').fill('5');
  await openTab(page, 'Downloads');
  await page.keyboard.press('ArrowDown');
  await page.getByLabel('Speed limit').fill('1.5');
  await page.keyboard.press('Escape');
  await expect.poll(() => settingsOf(page)).toMatchObject({ parallel: 5, speedLimit: 1.5 * MiB });
  await expect(page.getByText('Limit 1.50 MiB/s')).toBeVisible();

  await button(page, 'Limit 1.50 MiB/s').click();
  await button(page, '5 MiB/s').click();
  await button(page, 'Limit 5.00 MiB/s').click();
  await page.getByLabel('Other limit').fill('7');
  await page.keyboard.press('Escape');
  await expect.poll(() => settingsOf(page)).toMatchObject({ speedLimit: 7 * MiB });
});

test('the schedule, the switches and the theme apply at once', async ({ page }) => {
  await button(page, 'Settings').click();
  await page.getByRole('switch', { name: 'Subfolders by file type' }).click();
  await expectAccessible(page);

  await openTab(page, 'Speed');
  const inHours = (hours) => new Date(Date.now() + hours * 3_600_000).toTimeString().slice(0, 5);
  const [earlier, soon, later] = [inHours(-2), inHours(2), inHours(4)];
  await page.getByRole('radio', { name: 'Run' }).click();
  await page.getByLabel('From', { exact: true }).fill(soon);
  await page.getByLabel('Until', { exact: true }).fill(earlier);
  await page.keyboard.press('Enter');
  await expect(page.getByText(`Queue waits until ${soon}`)).toBeVisible();

  await page.getByLabel('From', { exact: true }).fill(later);
  await page.getByLabel('Until', { exact: true }).fill(soon);
  await page.getByRole('radio', { name: 'Limit' }).click();
  await page.getByLabel('Limit in these hours').fill('2');
  await page.keyboard.press('Enter');
  await expect(page.getByText(`Held to 2.00 MiB/s until ${soon}`)).toBeVisible();
  await expectAccessible(page);

  await openTab(page, 'App');
  await expectAccessible(page);
  const before = await settingsOf(page);
  const keys = ['notifications', 'watchClipboard', 'closeToTray', 'startAtLogin'];
  for (const toggle of await page.getByRole('switch').all()) await toggle.click();
  await page.getByRole('radio', { name: 'Dark' }).click();
  await expect
    .poll(() => settingsOf(page))
    .toMatchObject({ ...Object.fromEntries(keys.map((key) => [key, !before[key]])), sortByType: true, theme: 'dark' });
  await page.emulateMedia({ colorScheme: 'light' });
  await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(22, 25, 27)');
});

test('a manual proxy starts once it has an address, and a chosen certificate file is saved', async ({
  app,
  page,
  folders,
}) => {
  await button(page, 'Settings').click();
  await openTab(page, 'Logins');
  await expect(page.getByText('keyring')).toBeVisible();
  await openTab(page, 'Network');
  await page.getByRole('radio', { name: 'Manual' }).click();
  expect((await settingsOf(page)).proxyMode).toBe('system');
  await page.getByLabel('Proxy address').fill('http://ada:secret@127.0.0.1:3128');
  await page.keyboard.press('Enter');
  await expect(page.getByLabel('Proxy address')).toHaveValue(/ada:\*\*\*@/);
  expect((await settingsOf(page)).proxyMode).toBe('manual');

  const extraCaFile = join(folders.root, 'authority.pem');
  await writeFile(extraCaFile, rootCertificates[0]);
  await app.electron.evaluate(({ dialog }, path) => {
    dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [path] });
  }, extraCaFile);
  await button(page, 'Browse…').click();
  await expect.poll(() => settingsOf(page)).toMatchObject({ extraCaFile });
  await expectAccessible(page);
});
