import { MiB } from '../../common/limits.ts';
import { command } from './app.ts';
import { button, expect, test } from './window.ts';

const settingsOf = async (page) => (await command(page, 'snapshot', {})).settings;

test('settings apply on Enter, on leaving a field and on closing; a bad value is refused', async ({ page }) => {
  await button(page, 'Settings').click();
  await expect(page.getByRole('dialog')).toContainText('keyring');
  await page.getByLabel('Downloads at once').fill('0');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toContainText('from 1 to 64');

  await page.getByLabel('Downloads at once').fill('5');
  await page.getByLabel('Speed limit').fill('1.5');
  await page.keyboard.press('Escape');
  await expect.poll(() => settingsOf(page)).toMatchObject({ parallel: 5, speedLimit: 1.5 * MiB });
  await expect(page.getByText('Limit 1.50 MiB/s')).toBeVisible();
});

test('a manual proxy starts once it has an address, and its password is not shown again', async ({ page }) => {
  await button(page, 'Settings').click();
  await page.getByRole('radio', { name: 'Manual' }).click();
  expect((await settingsOf(page)).proxyMode).toBe('system');
  await page.getByLabel('Proxy address').fill('http://ada:secret@127.0.0.1:3128');
  await page.keyboard.press('Enter');
  await expect(page.getByLabel('Proxy address')).toHaveValue(/ada:\*\*\*@/);
  expect((await settingsOf(page)).proxyMode).toBe('manual');
});
