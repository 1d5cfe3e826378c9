import { KiB } from '../../common/limits.ts';
import { seededContent } from '../support/content.ts';
import { serveFile } from '../support/reply.ts';
import { command } from './app.ts';
import { button, expect, rowNamed, test } from './window.ts';

test('right to left, the arrows follow the text, and links and paths do not', async ({ page, serve }) => {
  const server = await serve(serveFile(seededContent(KiB)));
  await command(page, 'add', { links: [server.url('/report.pdf')], paused: true });
  await page.evaluate(() => {
    document.documentElement.dir = 'rtl';
  });

  const row = rowNamed(page, 'report.pdf');
  await row.locator('.cell-name').click();
  await page.keyboard.press('ArrowLeft');
  await expect(button(row, 'Resume')).toBeFocused();
  await page.keyboard.press('ArrowRight');
  await expect(page.getByRole('grid')).toBeFocused();

  await button(page, 'Add links').click();
  await expect(page.getByLabel('Links', { exact: true })).toHaveCSS('direction', 'ltr');
  await expect(page.getByLabel('Save to')).toHaveCSS('direction', 'ltr');
});
