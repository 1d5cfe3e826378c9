// The web interface on a phone: Chromium at 375 px with touch. The screenshots are for looking at.
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { KiB } from '../../common/limits.ts';
import { serveFile } from '../support/reply.ts';
import { FILE } from '../support/samples.ts';
import { startServe, TOKEN } from '../support/serve.ts';
import { expectAccessible } from './axe.ts';
import { launchBrowser, PHONE } from './browser.ts';
import { button, expect, rowNamed, test } from './window.ts';

const LONG_NAME = 'Quarterly_report_of_the_northern_region_2026_final_revised.pdf';

/** Controls that a finger would miss, and fields whose small text makes iOS zoom in. */
function awkwardControls() {
  const controls = document.querySelectorAll('button:not([role="switch"]), summary, .input, .checkbox');
  return [...controls].flatMap((control) => {
    const { width, height } = control.getBoundingClientRect();
    const zooms = control.matches('.input') && Number.parseFloat(getComputedStyle(control).fontSize) < 16;
    return control.checkVisibility() && (Math.min(width, height) < 39.5 || zooms)
      ? [control.outerHTML.slice(0, 120)]
      : [];
  });
}

test('a phone has room for names and fingers, and is told when a file has gone', async ({ folders, serve }, info) => {
  const fast = await serve(serveFile(FILE));
  const slow = await serve(serveFile(FILE, { rate: 2 * KiB }));
  const server = await startServe({ home: folders.profile, dir: folders.downloads });
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage({ ...PHONE, reducedMotion: 'reduce' });
    const saved: string[] = [];
    page.on('download', (download) => saved.push(download.suggestedFilename()));
    async function look(name) {
      for (const colorScheme of ['dark', 'light'] as const) {
        await page.emulateMedia({ colorScheme });
        await page.screenshot({ path: info.outputPath(`${name}-${colorScheme}.png`) });
      }
      expect.soft(await page.evaluate(awkwardControls), name).toEqual([]);
      expect.soft(await page.evaluate(() => document.documentElement.scrollWidth), name).toBe(375);
    }
    await page.goto(server.url);
    await page.getByLabel('Token').fill(TOKEN);
    await button(page, 'Log in').tap();

    await button(page, 'Add links').first().tap();
    const links = [slow.url('/debian-13.1.0-amd64-netinst.iso'), fast.url(`/${LONG_NAME}`), fast.url('/holiday.mp4')];
    await page.getByRole('textbox', { name: 'Links' }).fill(links.join('\n'));
    await expect(page.locator('.add-preview li')).toHaveCount(3);
    await look('add');
    await page.getByRole('dialog').locator('[type="submit"]').tap();
    for (const name of [LONG_NAME, 'holiday.mp4']) {
      await expect(rowNamed(page, name)).toHaveAttribute('data-status', 'completed');
    }
    await page.locator('.toast button').tap();
    await look('list');
    await expectAccessible(page);
    const name = rowNamed(page, 'debian').locator('.row-name bdi');
    expect.soft(await name.evaluate((head) => head.scrollWidth - head.clientWidth)).toBe(0);

    for (const icon of await page.locator('.file-icon').all()) await icon.tap();
    await look('selection');

    await name.tap();
    await button(page, 'Details pane').tap();
    await expect(page.locator('.range-map')).toBeVisible();
    await look('details');
    await button(page, 'Close details').tap();

    await button(page, 'Settings').tap();
    const tabs = await page.getByRole('tab').all();
    const tops = await Promise.all(tabs.map(async (tab) => (await tab.boundingBox()).y));
    expect.soft(new Set(tops).size).toBe(1);
    for (const [index, tab] of tabs.entries()) {
      await tab.tap();
      await look(`settings-${index}`);
    }
    await page.keyboard.press('Escape');

    await rm(join(folders.downloads, 'holiday.mp4'));
    await button(rowNamed(page, 'holiday.mp4'), 'Save to this device').tap();
    await expect(page.getByText('has been moved or deleted').first()).toBeVisible();
    await look('gone');
    expect(saved).toEqual([]);
  } finally {
    await browser.close();
    await server.run.stop('SIGKILL');
  }
});
