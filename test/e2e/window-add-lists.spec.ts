import { readdir, truncate, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { EVENT_CHANNEL } from '../../common/ipc-channels.ts';
import { MAX_LINKS, MAX_LIST_BYTES } from '../../common/limits.ts';
import { hashOf, seededContent } from '../support/content.ts';
import { serveFile } from '../support/reply.ts';
import { command } from './app.ts';
import { expectAccessible } from './axe.ts';
import { button, drop, expect, rowsWith, test } from './window.ts';

const content = seededContent(50_000);

const sendEvent = (app, event) =>
  app.electron.evaluate(
    ({ BrowserWindow }, [channel, event]) => BrowserWindow.getAllWindows()[0].webContents.send(channel, event),
    [EVENT_CHANNEL, event],
  );

test('an offer starts nothing; a batch skips duplicates and gets the names previewed', async ({
  app,
  page,
  serve,
  folders,
}) => {
  const server = await serve(serveFile(content));
  await command(page, 'add', { links: [server.url('/known.jpg')], paused: true });
  const text = ['/a.jpg', '/known.jpg', '/b.png', '/a.jpg'].map((path) => server.url(path)).join('\n');
  await sendEvent(app, { type: 'offer', payload: { text } });
  await expect(page.getByText('Download 4 links from 127.0.0.1')).toBeVisible();
  await button(page, 'Review…').click();

  const dialog = page.getByRole('dialog');
  const names = dialog.getByRole('list', { name: 'Files to add' }).locator('bdi');
  await dialog.getByLabel('Numbered names').fill('Trip ##');
  await dialog.getByLabel('Skip 2 duplicates').uncheck();
  await expect(names).toHaveText(['Trip 01.jpg', 'Trip 02.jpg', 'Trip 03.png', 'Trip 04.jpg']);
  await dialog.getByLabel('Skip 2 duplicates').check();
  await expect(names).toHaveText(['Trip 01.jpg', 'known.jpg', 'Trip 02.png', 'a.jpg']);
  await expectAccessible(page);
  expect(server.requests).toEqual([]);

  await button(dialog, 'Add').click();
  await expect(rowsWith(page, 'completed')).toHaveCount(2);
  expect((await readdir(folders.downloads)).sort()).toEqual(['Trip 01.jpg', 'Trip 02.png']);
});

test('an imported list keeps its options, and a dragged selection gives all its links', async ({
  page,
  serve,
  folders,
}) => {
  const server = await serve(serveFile(content));
  const list = join(folders.root, 'queue.txt');
  const entry = [server.url('/x'), '  out=café.bin', `  checksum=sha-256=${hashOf(content)}`, '  header=X-Token: 1'];
  await writeFile(list, `\ufeff${entry.join('\r\n')}`, 'utf16le');

  await button(page, 'Add links').click();
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(page, 'Import file…').click()]);
  await chooser.setFiles(list);
  await expect(page.getByRole('list', { name: 'Files to add' })).toContainText(/café\.bin.*checksum · 1 header/);
  await button(page, 'Add').click();
  await expect(rowsWith(page, 'completed')).toHaveCount(1);
  expect(server.requests[0].headers['x-token']).toBe('1');

  await drop(page, {
    'text/uri-list': server.url('/one.zip'),
    'text/html': `<p><a href="${server.url('/one.zip')}">One</a> and <a href="${server.url('/two.zip')}">two</a></p>`,
    'text/plain': 'One and two',
  });
  await expect(rowsWith(page, 'completed')).toHaveCount(3);
  expect((await readdir(folders.downloads)).sort()).toEqual(['café.bin', 'one.zip', 'two.zip']);
});

test('the longest list is previewed in a few rows, and too large a file is refused', async ({ app, page, folders }) => {
  const text = Array.from({ length: MAX_LINKS }, (_, index) => `http://127.0.0.1/${index}.zip`).join('\n');
  await app.electron.evaluate(({ clipboard }, text) => clipboard.writeText(text), text);
  await button(page, 'Add links').click();
  await page.keyboard.press('ControlOrMeta+V');
  await expect(page.getByRole('dialog')).toContainText('100,000 links found.', { timeout: 30_000 });
  await expect(page.getByLabel('Links', { exact: true })).toHaveValue('');
  await expect(page.getByRole('list', { name: 'Files to add' }).getByRole('listitem')).toHaveCount(101);
  await button(page, 'Remove Pasted links').click();
  await expect(button(page, 'Add')).toBeDisabled();

  const huge = join(folders.root, 'huge.txt');
  await writeFile(huge, '');
  await truncate(huge, MAX_LIST_BYTES + 1);
  await drop(page, {}, [huge]);
  await expect(page.getByText('The limit is 50 MB.')).toBeVisible();
});

test('the menu’s import leads to the file picker, with a user gesture or without', async ({ app, page, folders }) => {
  const list = join(folders.root, 'list.txt');
  await writeFile(list, 'http://127.0.0.1/listed.zip');
  // Playwright's own evaluation counts as a gesture, so these go through Electron.
  const inPage = (code, hasGesture = false) =>
    app.electron.evaluate(
      ({ BrowserWindow }, [code, hasGesture]) =>
        BrowserWindow.getAllWindows()[0].webContents.executeJavaScript(code, hasGesture),
      [code, hasGesture],
    );
  page.on('filechooser', (chooser) => chooser.setFiles(list));
  async function choose(act) {
    await act();
    await expect(page.getByRole('list', { name: 'Files to add' })).toContainText('listed.zip');
    await button(page, 'Cancel').click();
  }

  await expect.poll(() => inPage('navigator.userActivation.isActive')).toBe(false);
  await sendEvent(app, { type: 'menu', payload: 'import' });
  await expect.poll(() => inPage('document.activeElement.textContent')).toBe('Import file…');
  await choose(() => page.keyboard.press('Enter'));

  await choose(async () => {
    await inPage('0', true);
    await sendEvent(app, { type: 'menu', payload: 'import' });
  });
});
