// The window in Debian's Chromium, served by `sluice serve`.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { KiB } from '../../common/limits.ts';
import { hashOf, hashOfFile } from '../support/content.ts';
import { serveFile } from '../support/reply.ts';
import { FILE } from '../support/samples.ts';
import { startServe, TOKEN } from '../support/serve.ts';
import { expectAccessible } from './axe.ts';
import { launchBrowser, PHONE } from './browser.ts';
import { button, expect, rowNamed, test } from './window.ts';

test('a phone logs in, downloads to a chosen folder, rides out a restart, saves the file and logs out', async ({
  folders,
  serve,
}, info) => {
  const place = { home: folders.profile, dir: folders.downloads };
  mkdirSync(join(place.dir, 'Films', 'Short'), { recursive: true });
  const origin = await serve(serveFile(FILE, { rate: 20 * KiB }));
  let server = await startServe(place);
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage(PHONE);
    const violations: string[] = [];
    page.on('console', (message) => /Content.Security/.test(message.text()) && violations.push(message.text()));
    page.on('pageerror', ({ message }) => violations.push(message));
    const shoot = (name) => page.screenshot({ path: info.outputPath(`${name}.png`) });

    await page.goto(server.url);
    await page.getByLabel('Token').fill('guess');
    await button(page, 'Log in').tap();
    await expect(page.getByRole('alert')).toHaveText('The token is wrong.');
    await expectAccessible(page);
    await shoot('login');
    await page.getByLabel('Token').fill(TOKEN);
    await page.getByLabel('Remember me').check();
    await button(page, 'Log in').tap();

    await button(page, 'Add links').first().tap();
    await page.getByRole('textbox', { name: 'Links' }).fill(origin.url('/clip.mp4'));
    await button(page, 'Browse…').tap();
    await button(page, 'Folders in Films').tap();
    await button(page, 'Short').tap();
    await expectAccessible(page);
    await shoot('tree');
    await button(page, 'Choose').tap();
    await page.getByRole('dialog').locator('[type="submit"]').tap();
    const row = rowNamed(page, 'clip.mp4');
    await expect(row).toHaveAttribute('data-status', 'active');

    await server.run.stop('SIGTERM');
    await expect(page.getByText('Reconnecting…')).toBeVisible();
    await shoot('lost');
    origin.respond = serveFile(FILE);
    server = await startServe(place, ['--port', new URL(server.url).port]);
    await expect(row).toHaveAttribute('data-status', 'completed');
    expect(await hashOfFile(join(place.dir, 'Films', 'Short', 'clip.mp4'))).toBe(hashOf(FILE));
    expect(await page.evaluate(() => [document.cookie, document.documentElement.scrollWidth])).toEqual(['', 375]);
    await expect(button(row, 'Show in folder')).toHaveCount(0);
    await shoot('done');

    const [saved] = await Promise.all([page.waitForEvent('download'), button(row, 'Save to this device').tap()]);
    expect([saved.suggestedFilename(), await hashOfFile(await saved.path())]).toEqual(['clip.mp4', hashOf(FILE)]);
    await button(page, 'List menu').tap();
    await page.getByRole('menuitem', { name: 'Log out' }).tap();
    await expect(page.getByLabel('Token')).toBeVisible();
    expect(violations).toEqual([]);
  } finally {
    await browser.close();
    await server.run.stop('SIGKILL');
  }
});
