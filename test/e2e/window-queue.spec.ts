import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { KiB, MiB } from '../../common/limits.ts';
import { hashOf, hashOfFile, seededContent } from '../support/content.ts';
import { routes, serveFile, wholeReply } from '../support/reply.ts';
import { command } from './app.ts';
import { button, expect, rowNamed, rowsWith, test } from './window.ts';

const endless = serveFile(seededContent(1024 * MiB), { rate: 256 * KiB });

test('a row shows its figures, pauses, survives a reload, and asks before cancelling', async ({
  page,
  serve,
  folders,
}) => {
  const server = await serve(endless);
  await command(page, 'add', { links: [server.url('/large.iso')] });
  const row = rowNamed(page, 'large.iso');
  await expect(row).toContainText(/of 1\.00 GiB.*iB\/s\d+ (s|min|h)/);
  await expect(row.getByRole('progressbar', { name: 'large.iso' })).toHaveAttribute('aria-valuenow', /\d/);

  await button(row, 'Pause').click();
  await expect(button(row, 'Resume')).toBeFocused();
  await page.reload();
  await expect(row).toHaveAttribute('data-status', 'paused');

  await button(row, 'Cancel').click();
  await expect(button(page, 'Keep')).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(button(row, 'Cancel')).toBeFocused();
  expect(await readdir(folders.downloads)).toContain('large.iso.part');

  await button(row, 'Cancel').click();
  await button(page, 'Cancel download').click();
  await expect(row).toHaveAttribute('data-status', 'cancelled');
  await expect.poll(() => readdir(folders.downloads)).toEqual([]);
  await button(row, 'Remove from list').click();
  await expect(page.getByText('No downloads yet')).toBeVisible();
});

test('pauses, resumes and cancels everything', async ({ page, serve }) => {
  const server = await serve(endless);
  await command(page, 'add', { links: [1, 2, 3, 4].map((n) => server.url(`/${n}.bin`)) });
  await button(page, 'Pause all').click();
  await expect(rowsWith(page, 'paused')).toHaveCount(4);
  await button(page, 'Resume all').click();
  await expect(rowsWith(page, 'active')).toHaveCount(3);
  await button(page, 'Active 3').click();
  await expect(page.locator('[data-id]')).toHaveCount(3);
  await button(page, 'All 4').click();
  await button(page, 'Cancel all').click();
  await button(page, 'Cancel downloads').click();
  await expect(rowsWith(page, 'cancelled')).toHaveCount(4);
});

test('a failed row says why and can be retried; a refused command is shown', async ({ page, serve, folders }) => {
  const server = await serve(() => ({ status: 404 }));
  await command(page, 'add', { links: [server.url('/late.zip')] });
  const row = rowNamed(page, 'late.zip');
  await expect(row).toHaveAttribute('data-status', 'failed');
  const { downloads } = await command(page, 'snapshot', {});
  await expect(row).toContainText(downloads[0].problem.message);

  server.respond = serveFile(seededContent(1000));
  await button(row, 'Retry').click();
  await expect(row).toHaveAttribute('data-status', 'completed');
  await rm(join(folders.downloads, 'late.zip'));
  await button(row, 'Open').click();
  await expect(page.getByRole('alert')).toContainText('late.zip has been moved');
});

test('a download that cannot resume says so and asks before pausing', async ({ page, serve }) => {
  const options = { rate: 64 * KiB, headers: { 'accept-ranges': undefined } };
  const server = await serve(() => wholeReply(seededContent(64 * MiB), options));
  await command(page, 'add', { links: [server.url()] });
  await expect(page.getByText('Cannot resume')).toBeVisible();
  await button(page, 'Pause').click();
  await button(page, 'Pause anyway').click();
  await expect(rowsWith(page, 'paused')).toHaveCount(1);
});

test('an expired link can be replaced', async ({ page, serve, folders }) => {
  const content = seededContent(16 * MiB);
  const server = await serve(serveFile(content, { rate: 256 * KiB }));
  await command(page, 'add', { links: [server.url('/signed.bin')] });
  await expect(page.getByRole('progressbar')).toHaveAttribute('aria-valuenow', /^[1-9]/);
  await button(page, 'Pause').click();
  await expect(rowsWith(page, 'paused')).toHaveCount(1);
  server.respond = routes({ '/signed.bin': () => ({ status: 403 }), '/fresh.bin': serveFile(content) });
  await button(page, 'Resume').click();

  await button(page, 'Replace link').click();
  await page.getByLabel('New link').fill(server.url('/fresh.bin'));
  await page.keyboard.press('Enter');
  await expect(rowsWith(page, 'completed')).toHaveCount(1);
  expect(await hashOfFile(join(folders.downloads, 'signed.bin'))).toBe(hashOf(content));
});

test('a failed download from a browser offers its page, and continues when it is captured again', async ({
  app,
  page,
  serve,
}, info) => {
  const content = seededContent(16 * MiB);
  const server = await serve(serveFile(content, { rate: 256 * KiB }));
  const seen = { name: 'report.zip', size: content.size, pageUrl: server.url('/reports'), cookies: [] };
  await command(page, 'capture', { ...seen, url: server.url('/signed') });
  await expect(page.getByRole('progressbar')).toHaveAttribute('aria-valuenow', /^[1-9]/);
  await button(page, 'Pause').click();
  await expect(rowsWith(page, 'paused')).toHaveCount(1);
  server.respond = routes({ '/signed': () => ({ status: 403 }), '/fresh': serveFile(content) });
  await button(page, 'Resume').click();

  await app.electron.evaluate(({ shell }) => {
    shell.openExternal = async (url) => void (await fetch(url));
  });
  await button(page, 'Open the page').click();
  await expect.poll(() => server.requests.at(-1)?.path).toBe('/reports');
  await page.screenshot({ path: info.outputPath('expired.png') });
  expect(await command(page, 'capture', { ...seen, url: server.url('/fresh') })).toMatchObject({ isContinued: true });
  await expect(rowsWith(page, 'completed')).toHaveCount(1);
  await expect(page.locator('[data-id]')).toHaveCount(1);
});

test('of 10,000 rows only those in view are drawn, and the last can be reached', async ({ page, serve }) => {
  const server = await serve(endless);
  await command(page, 'add', {
    links: Array.from({ length: 10_000 }, (_, n) => server.url(`/${n}.bin`)),
    paused: true,
  });
  await page.locator('[data-id]').first().hover();
  await page.mouse.wheel(0, 10_000_000);
  await expect(rowNamed(page, '9999.bin')).toBeInViewport();
  expect(await page.locator('[data-id]').count()).toBeLessThan(40);
});
