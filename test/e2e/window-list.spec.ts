import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { EVENT_CHANNEL } from '../../common/ipc-channels.ts';
import { KiB, MiB } from '../../common/limits.ts';
import { seededContent } from '../support/content.ts';
import { routes, serveFile } from '../support/reply.ts';
import { command } from './app.ts';
import { expectAccessible } from './axe.ts';
import { button, expect, rowNamed, rowsWith, test } from './window.ts';

const endless = serveFile(seededContent(1024 * MiB), { rate: 256 * KiB });
const small = serveFile(seededContent(1000));

const names = (page: Page) => page.locator('.row-name');
const selected = (page: Page) => page.getByRole('row', { selected: true }).locator('.row-name');
const nameOf = (page: Page, name: string) => page.getByTitle(name, { exact: true });
const choose = (page: Page, name: string) => page.getByRole('menu').getByText(name, { exact: true }).click();

async function press(page: Page, ...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key);
}

test('filters, searches and sorts, and is accessible at any width', async ({ page, serve }) => {
  const server = await serve(routes({ '/b10.zip': small, '/Film.mkv': endless, '/gone.pdf': () => ({ status: 404 }) }));
  await command(page, 'add', { links: ['/b10.zip', '/Film.mkv', '/gone.pdf'].map((path) => server.url(path)) });
  await command(page, 'add', { links: [server.url('/b9.zip')], paused: true });
  for (const name of ['All 4', 'Active 1', 'Waiting 1', 'Done 1', 'Failed 1', 'Video 1', 'Documents 1']) {
    await expect(button(page, name)).toBeVisible();
  }
  await button(page, 'Sort').click();
  await choose(page, 'Name');
  await expect(names(page)).toHaveText(['b9.zip', 'b10.zip', 'Film.mkv', 'gone.pdf']);
  await page.getByText('Name', { exact: true }).click();
  await expect(names(page)).toHaveText(['gone.pdf', 'Film.mkv', 'b10.zip', 'b9.zip']);

  await press(page, 'ControlOrMeta+a');
  await expect(selected(page)).toHaveCount(4);
  await expectAccessible(page);
  await button(page, 'Archives 2').click();
  await expect(page.getByText('2 selected')).toBeVisible();
  await press(page, 'ControlOrMeta+f');
  await page.keyboard.type('MKV film');
  await expect(page.getByText('No matches')).toBeVisible();
  await button(page, 'Search all downloads').click();
  await expect(names(page)).toHaveText(['Film.mkv']);
  await expect(selected(page)).toHaveCount(0);
  await button(page, 'Clear search').click();

  await page.setViewportSize({ width: 360, height: 720 });
  await expect(button(page, 'List menu')).toBeInViewport({ ratio: 1 });
  await button(rowNamed(page, 'b10.zip'), 'More').click();
  await expect(page.getByRole('menu')).toBeInViewport({ ratio: 1 });
  await expectAccessible(page);
});

test('selects, reorders, exports and starts with the pointer', async ({ app, page, serve, folders }) => {
  const server = await serve(endless);
  const clock = (hours: number) => new Date(Date.now() + hours * 3_600_000).toTimeString().slice(0, 5);
  await command(page, 'updateSettings', { schedule: { mode: 'run', from: clock(3), to: clock(6), speedLimit: 0 } });
  await command(page, 'add', { links: [...'abcde'].map((name) => server.url(`/${name}`)) });
  await expect(page.getByText('Held by schedule')).toHaveCount(5);

  await nameOf(page, 'b').click();
  await nameOf(page, 'e').click({ modifiers: ['Shift'] });
  await nameOf(page, 'c').click({ modifiers: ['ControlOrMeta'] });
  await expect(selected(page)).toHaveText([...'bde']);
  await nameOf(page, 'd').dragTo(rowNamed(page, 'Held').first(), { targetPosition: { x: 100, y: 4 } });
  await expect(names(page)).toHaveText([...'bdeac']);
  await button(page.getByRole('region', { name: 'Selection' }), 'Pause').click();
  await expect(rowsWith(page, 'paused')).toHaveCount(3);

  const filePath = join(folders.root, 'links.txt');
  await app.electron.evaluate(({ dialog }, filePath) => {
    dialog.showSaveDialog = async () => ({ canceled: false, filePath });
  }, filePath);
  const saved = async () => (await readFile(filePath, 'utf8').catch(() => '')).match(/\w$/gm)?.join('');
  await nameOf(page, 'd').click({ button: 'right' });
  await choose(page, 'Export…');
  await expect.poll(saved).toBe('bde');
  await button(page, 'List menu').click();
  await choose(page, 'Export all…');
  await expect.poll(saved).toBe('bdeac');

  await nameOf(page, 'c').click({ button: 'right' });
  await choose(page, 'Start now');
  await expect(rowsWith(page, 'active').locator('.row-name')).toHaveText(['c']);
});

test('removing keeps the file, and trashing asks first', async ({ app, page, serve, folders }) => {
  const server = await serve(small);
  await command(page, 'add', { links: [server.url('/kept.zip'), server.url('/binned.zip')] });
  await expect(rowsWith(page, 'completed')).toHaveCount(2);
  // The system's trash belongs to whoever runs the tests.
  await app.electron.evaluate(({ shell }) => {
    shell.trashItem = (path) => process.getBuiltinModule('node:fs/promises').rename(path, `${path}.trashed`);
  });
  await nameOf(page, 'kept.zip').click({ button: 'right' });
  await choose(page, 'Remove from list');
  await expect(names(page)).toHaveText(['binned.zip']);

  await nameOf(page, 'binned.zip').click({ button: 'right' });
  await choose(page, 'Move to trash…');
  await expect(button(page, 'Keep')).toBeFocused();
  await press(page, 'Escape');
  await expect(page.getByRole('grid')).toBeFocused();
  await press(page, 'Shift+Delete');
  await button(page, 'Move to trash').click();
  await expect(page.getByText('No downloads yet')).toBeVisible();
  expect((await readdir(folders.downloads)).sort()).toEqual(['binned.zip.trashed', 'kept.zip']);
});

test('works by keyboard and from the application menu', async ({ app, page, serve }) => {
  const server = await serve(endless);
  await command(page, 'add', { links: Array.from({ length: 200 }, (_, n) => server.url(`/f${n}`)), paused: true });
  await expect(button(page, 'All 200')).toBeVisible();
  const fromMenu = (payload: string) =>
    app.electron.evaluate(
      ({ BrowserWindow }, [channel, payload]) =>
        BrowserWindow.getAllWindows()[0].webContents.send(channel, { type: 'menu', payload }),
      [EVENT_CHANNEL, payload],
    );
  const grid = page.getByRole('grid');
  await fromMenu('find');
  await expect(page.getByRole('searchbox')).toBeFocused();
  await press(page, 'ArrowDown', 'End');
  await expect(selected(page)).toHaveText(['f199']);
  await expect(selected(page)).toBeInViewport();
  await expect(grid).toHaveAttribute('aria-activedescendant', await page.getByRole('row').last().getAttribute('id'));
  await press(page, 'Alt+Home');
  await expect(names(page).first()).toHaveText('f199');
  await expect(selected(page)).toBeInViewport();
  await press(page, 'Alt+ArrowDown');
  await expect(names(page).nth(1)).toHaveText('f199');
  await press(page, 'PageDown');
  await expect(selected(page)).toHaveText([/^f([4-9]|1\d)$/]);

  await press(page, 'Home', 'Space');
  await expect(rowsWith(page, 'active').locator('.row-name')).toHaveText(['f0']);
  await press(page, 'ArrowRight');
  await expect(button(grid, 'Pause')).toBeFocused();
  await press(page, 'ArrowLeft', 'ContextMenu');
  await expect(page.getByRole('menu')).toBeFocused();
  await press(page, 'ArrowDown');
  await expect(page.getByRole('menuitem').first()).toBeFocused();
  await press(page, 'Escape');
  await expect(grid).toBeFocused();

  await press(page, 'Shift+ArrowDown', 'ControlOrMeta+ArrowDown', 'ControlOrMeta+ArrowDown', 'Control+Space');
  await expect(selected(page)).toHaveText(['f0', 'f199', 'f2']);
  await press(page, 'Delete');
  await expect(page.getByRole('alertdialog')).toContainText('partial data of 1 download');
  await button(page, 'Remove downloads').click();
  await expect(button(page, 'All 197')).toBeVisible();
  await press(page, 'ArrowDown', 'Enter');
  await expect(selected(page)).toHaveText(['f3']);
  await expect(button(page, 'Details pane')).toHaveAttribute('aria-pressed', 'true');
  await fromMenu('details');
  await expect(button(page, 'Details pane')).toHaveAttribute('aria-pressed', 'false');

  for (const [action, name] of [
    ['add', /^Add/],
    ['settings', 'Settings'],
    ['shortcuts', 'Keyboard shortcuts'],
  ] as const) {
    await press(page, 'Escape');
    await fromMenu(action);
    await expect(page.getByRole('dialog', { name })).toBeVisible();
  }
  await expectAccessible(page);
});
