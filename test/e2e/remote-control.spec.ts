import { existsSync } from 'node:fs';
import { join } from 'node:path';
import Aria2 from 'aria2';
import { runCli } from '../support/cli.ts';
import { serveFile } from '../support/reply.ts';
import { SMALL_FILE } from '../support/samples.ts';
import { command } from './app.ts';
import { button, expect, rowNamed, test } from './window.ts';

test('the API is off until switched on, shows its address and token, and serves the command line', async ({
  page,
  folders,
  serve,
}, info) => {
  const origin = await serve(serveFile(SMALL_FILE));
  const squatter = await serve(() => ({ status: 404 }));
  const sluice = (...args) => runCli(args, { home: folders.profile });
  expect((await sluice('list')).stderr).toMatch(/switch the API on/);

  await command(page, 'updateSettings', { apiPort: squatter.port });
  await button(page, 'Settings').click();
  await page.getByRole('tab', { name: 'API' }).click();
  await page.getByRole('switch', { name: 'API' }).click();
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('in use by another program');
  await squatter.close();
  await page.getByRole('switch', { name: 'API' }).click();
  await page.getByRole('switch', { name: 'API', checked: false }).click();
  const url = squatter.url('');
  await expect(page.getByLabel('Address', { exact: true })).toHaveValue(url);
  await page.screenshot({ path: info.outputPath('api.png') });

  const token = await page.getByLabel('Token', { exact: true }).inputValue();
  const status = async () =>
    (await fetch(`${url}/api/v1/settings`, { headers: { authorization: `Bearer ${token}`, connection: 'close' } }))
      .status;
  expect(await status()).toBe(200);
  await button(page, 'New token').click();
  await expect(page.getByLabel('Token', { exact: true })).not.toHaveValue(token);
  expect(await status()).toBe(401);

  expect((await sluice('add', origin.url())).code).toBe(0);
  await expect(rowNamed(page, 'file.bin')).toHaveAttribute('data-status', 'completed');
  await page.getByRole('switch', { name: 'API' }).click();
  await expect.poll(() => status().catch(() => 'closed')).toBe('closed');
});

test("an extension may name the user's Downloads folder, and a refused add is shown", async ({
  page,
  folders,
  serve,
}, info) => {
  test.skip(process.platform !== 'linux', 'Only on Linux can the test move the Downloads folder.');
  const origin = await serve(serveFile(SMALL_FILE));
  const spare = await serve(() => ({ status: 404 }));
  await spare.close();
  await command(page, 'updateSettings', {
    downloadDir: join(folders.root, 'other'),
    apiEnabled: true,
    apiPort: spare.port,
  });
  const { token } = await command(page, 'apiStatus', {});
  // The library, and the options, of the Motrix extension.
  const client = new Aria2({ host: '127.0.0.1', port: spare.port, secret: token });
  await client.open();
  await client.call('addUri', [origin.url()], { dir: folders.downloads, out: 'a.bin', header: 'Cookie: a=b' });
  await expect(rowNamed(page, 'a.bin')).toHaveAttribute('data-status', 'completed');
  expect(existsSync(join(folders.downloads, 'a.bin'))).toBe(true);
  await expect(client.call('addUri', [origin.url()], { dir: folders.root })).rejects.toThrow(/allowed/);
  await expect(page.getByText(/was refused.*allowed download folders/)).toBeVisible();
  await page.screenshot({ path: info.outputPath('refused.png') });
  await client.close();
});

test('a sluice:// link asks before adding, whatever comes with it', async ({ page, serve, launchAgain }) => {
  const origin = await serve(serveFile(SMALL_FILE));
  await launchAgain([`sluice://add?url=${encodeURIComponent(origin.url())}`, origin.url('/smuggled.bin')]);
  await button(page, 'Review…').click();
  expect([origin.requests, (await command(page, 'snapshot', {})).downloads]).toEqual([[], []]);
  await page.getByRole('dialog').locator('[type="submit"]').click();
  await expect(rowNamed(page, 'file.bin')).toHaveAttribute('data-status', 'completed');
  expect(origin.requests).toHaveLength(1);
});
