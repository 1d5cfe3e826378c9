import { readdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { contentOf, hashOf, hashOfFile, seededContent } from '../support/content.ts';
import { serveFile } from '../support/reply.ts';
import { command } from './app.ts';
import { expectAccessible } from './axe.ts';
import { button, drop, expect, rowNamed, rowsWith, test } from './window.ts';

const content = seededContent(50_000);

test('takes a dropped link, dropped text and a dropped list file', async ({ page, serve, folders }) => {
  const server = await serve(serveFile(content));
  const list = join(folders.root, 'list.txt');
  await writeFile(list, `${server.url('/listed.zip')}\r\n`);

  await drop(page, { 'text/uri-list': server.url('/link.zip') });
  await drop(page, { 'text/plain': `${server.url('/one.zip')}\n${server.url('/two.zip')}` });
  await drop(page, {}, [list]);

  await expect(rowsWith(page, 'completed')).toHaveCount(4);
  expect((await readdir(folders.downloads)).sort()).toEqual(['link.zip', 'listed.zip', 'one.zip', 'two.zip']);
  await expect(page.getByText('Drop to download')).toBeHidden();
});

test('takes pasted links and names the lines that it could not use', async ({ app, page, serve }) => {
  const server = await serve(serveFile(content));
  const text = `${server.url('/pasted.zip')}\ngopher://127.0.0.1/old`;
  await app.electron.evaluate(({ clipboard }, text) => clipboard.writeText(text), text);
  await page.keyboard.press('ControlOrMeta+V');

  await expect(rowNamed(page, 'pasted.zip')).toHaveAttribute('data-status', 'completed');
  await expect(page.getByRole('alert')).toContainText(/1 line could not be used.*Line 2.*gopher:/);
});

test('Ctrl+Enter adds from any field of the dialog', async ({ page, serve }) => {
  const server = await serve(serveFile(content));
  await button(page, 'Add links').click();
  await page.getByLabel('Links', { exact: true }).fill(server.url('/keys.zip'));
  await page.getByText('More options').click();
  await page.getByLabel('Headers').fill('X-Team: blue');
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect(rowNamed(page, 'keys.zip')).toHaveAttribute('data-status', 'completed');
});

test('the dialog previews without a request, keeps refused input, and applies its options', async ({
  page,
  serve,
  folders,
}) => {
  const server = await serve(serveFile(content));
  await button(page, 'Add links').click();
  const dialog = page.getByRole('dialog');
  await expect(dialog.getByLabel('Links', { exact: true })).toBeFocused();
  await page.keyboard.insertText(`gopher://127.0.0.1/old\n${server.url()}`);
  await expect(dialog).toContainText('1 link found. 1 line cannot be used.');

  await dialog.getByLabel('File name').fill('chosen.bin');
  await dialog.getByLabel('Checksum').fill('sha256:short');
  await button(dialog, 'Add').click();
  await expect(dialog.getByRole('alert')).toBeVisible();
  expect(server.requests).toEqual([]);

  await dialog.getByLabel('Checksum').fill(`sha256:${hashOf(content)}`);
  await dialog.getByText('More options').click();
  await dialog.getByLabel('Cookies').fill('session=1');
  await dialog.getByLabel('Referrer').fill(server.url('/page'));
  await dialog.getByLabel('Connections').fill('2');
  await dialog.getByLabel('Mirrors').fill(server.url('/mirror'));
  await dialog.getByLabel('Headers').fill('no colon');
  await button(dialog, 'Add').click();
  await expect(dialog.getByRole('alert')).toContainText('Header 1 is not written');
  await expectAccessible(page);
  await dialog.getByLabel('Headers').fill('X-Token: a:b');
  await dialog.getByLabel('Start paused').check();
  await button(dialog, 'Add').click();
  await button(rowNamed(page, 'chosen.bin'), 'Resume').click();
  await expect(rowsWith(page, 'completed')).toHaveCount(1);
  expect(await hashOfFile(join(folders.downloads, 'chosen.bin'))).toBe(hashOf(content));
  expect(server.requests[0].headers).toMatchObject({
    cookie: 'session=1',
    referer: server.url('/page'),
    'x-token': 'a:b',
  });
  const [{ id }] = (await command(page, 'snapshot', {})).downloads;
  expect(await command(page, 'details', { id })).toMatchObject({
    connectionCeiling: 2,
    mirrors: [server.url('/mirror')],
  });
});

test('says so when dropped text holds no link', async ({ page }) => {
  await drop(page, { 'text/plain': 'just some <b>words</b>' });
  await expect(page.getByRole('alert')).toContainText('No links found.');
  await button(page, 'Dismiss').click();
  await expect(page.getByRole('alert')).toBeHidden();
});

test('several links take the link of a checksum list', async ({ page, serve }) => {
  const sums = contentOf(`${hashOf(content)}  a.zip\n${'0'.repeat(64)}  b.zip\n`);
  const server = await serve((request) => serveFile(request.path === '/SHA256SUMS' ? sums : content)(request));
  await button(page, 'Add links').click();
  const dialog = page.getByRole('dialog');
  await dialog.getByLabel('Links', { exact: true }).fill(`${server.url('/a.zip')}\n${server.url('/b.zip')}`);
  await expect(dialog).toContainText('2 links found');
  await dialog.getByLabel('Checksum').fill(server.url('/SHA256SUMS'));
  await button(dialog, /^Add/).click();
  await expect(rowNamed(page, 'a.zip')).toHaveAttribute('data-status', 'completed');
  await expect(rowNamed(page, 'b.zip')).toHaveAttribute('data-status', 'failed');
});
