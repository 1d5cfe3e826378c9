import { MiB } from '../../common/limits.ts';
import { command } from './app.ts';
import { expectAccessible } from './axe.ts';
import { button, expect, test } from './window.ts';

test('yielding is chosen in the status bar or the settings, with or without a speed limit', async ({ page }, info) => {
  const settings = async () => (await command(page, 'snapshot', {})).settings;
  const yielding = page.getByRole('switch', { name: 'Yield to other traffic' });
  async function shoot(name) {
    for (const colorScheme of ['dark', 'light'] as const) {
      await page.emulateMedia({ colorScheme });
      await page.screenshot({ path: info.outputPath(`${name}-${colorScheme}.png`), animations: 'disabled' });
    }
  }

  await button(page, 'Set limit').click();
  await expect(yielding).not.toBeChecked();
  await yielding.click();
  await expect(button(page, 'Yielding')).toBeVisible();
  expect(await settings()).toMatchObject({ autoLimit: true, speedLimit: 0 });
  await shoot('popover');
  await expectAccessible(page);

  await button(page, '5 MiB/s').click();
  await expect(button(page, 'Yielding, limit 5.00 MiB/s')).toBeVisible();

  await button(page, 'Settings').click();
  await page.getByRole('tab', { name: 'Speed' }).click();
  await expect(yielding).toBeChecked();
  await shoot('settings');
  await yielding.click();
  await expect(page.getByText('Limit 5.00 MiB/s', { exact: true })).toBeVisible();
  expect(await settings()).toMatchObject({ autoLimit: false, speedLimit: 5 * MiB });
});
