import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { contentOf } from '../support/content.ts';
import { startNginx } from '../support/programs/nginx.ts';
import { Rig } from '../support/rig.ts';
import { expectAccessible } from './axe.ts';
import { button, drop, expect, rowNamed, test } from './window.ts';

const MANY = 30_000;

test("offers the files of nginx's index and of a page", async ({ page, folders }) => {
  const rig = new Rig();
  try {
    const nginx = await startNginx(rig, contentOf(''), 'autoindex on; types { text/html html; }');
    const put = (path, text) => {
      mkdirSync(dirname(join(nginx.site, path)), { recursive: true });
      writeFileSync(join(nginx.site, path), text);
    };
    for (const path of ['read me.txt', 'maps/north & south.pdf', 'maps/west.png', 'raw/2024/a.csv'])
      put(`pub/${path}`, path);
    // One page in nginx's layout, since so many real files would take seconds to make.
    const rows = Array.from({ length: MANY }, (_, n) => `<a href="${n}.csv">${n}.csv</a> 01-Jan-2024 10:00 2048\n`);
    put('pub/samples/index.html', `<title>Index of /pub/samples/</title><pre>${rows.join('')}</pre>`);
    const html = '<!doctype html><a href="pub/maps/west.png">The west</a> <a href="/about">About us</a>';
    put('atlas.html', html);
    const dialog = page.getByRole('dialog', { name: 'Choose files' });
    const box = (name) => dialog.getByRole('checkbox', { name, exact: true });
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };

    await test.step('the picker opens by itself, and the row waits when it is closed', async () => {
      await drop(page, { 'text/plain': nginx.url('/pub/') });
      await expect(dialog).toContainText('30,004 of 30,004 files');
      await button(dialog, 'Not now').click();
      await expect(rowNamed(page, 'pub')).toContainText('This link is a folder.');
      await expect(page.locator('.status-summary')).toHaveText('Idle');
      await expect(button(page, 'Resume all')).toBeDisabled();
      await expectAccessible(page);
      await button(page, 'Choose files…').click();
      await expect(dialog).toContainText('Every folder is listed.');
    });

    await test.step('keys walk the tree, and folders show a partial choice', async () => {
      await box('samples, folder').focus();
      await press('Space', 'ArrowRight', 'End', 'ArrowUp');
      await expect(box('9999.csv')).toBeFocused();
      expect(await dialog.getByRole('listitem').count()).toBeLessThan(50);
      await press('ArrowLeft', 'ArrowLeft', 'Home', 'Enter', 'ArrowDown', 'ArrowDown', 'Space');
      await expect(box('west.png')).not.toBeChecked();
      await expect(box('maps, folder')).toBeChecked({ indeterminate: true });
      await expect(dialog).toContainText('3 of 30,004 files · 47 B');
      await expectAccessible(page);
      await dialog.getByRole('textbox', { name: 'Filter' }).fill('raw/*.csv');
      await expect(dialog.getByRole('listitem')).toHaveText([/^raw/, /^2024/, /^a\.csv/]);
      await dialog.getByRole('textbox', { name: 'Filter' }).fill('');
      await button(dialog, 'Download 3 files').click();
      await expect(button(page, '3 of 3 files')).toBeVisible();
      expect(readdirSync(join(folders.downloads, 'pub'), { recursive: true }).sort()).toEqual([
        'maps',
        'maps/north & south.pdf',
        'raw',
        'raw/2024',
        'raw/2024/a.csv',
        'read me.txt',
      ]);
    });

    await test.step('a page gives its files, or is saved', async () => {
      await drop(page, { 'text/plain': nginx.url('/atlas.html') });
      await expect(box('about')).not.toBeChecked();
      await button(dialog, 'Download 1 file').click();
      await expect(rowNamed(page, 'west.png')).toHaveAttribute('data-status', 'completed');
      await expect(rowNamed(page, 'atlas.html')).toHaveCount(0);
      await drop(page, { 'text/plain': nginx.url('/atlas.html') });
      await button(dialog, 'Save the page').click();
      await expect(rowNamed(page, 'atlas.html')).toHaveAttribute('data-status', 'completed');
      expect(readFileSync(join(folders.downloads, 'atlas.html'), 'utf8')).toBe(html);
    });
  } finally {
    await rig.close();
  }
});
