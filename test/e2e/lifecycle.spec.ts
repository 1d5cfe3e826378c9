import { join } from 'node:path';
import { MiB } from '../../common/limits.ts';
import { hashOfFile } from '../support/content.ts';
import { command, expect } from './app.ts';
import { expectStatus, receivedOf, test } from './fixtures.ts';
import { closeWindow } from './main-probe.ts';

test('a reloaded window shows the true state and keeps following it', async ({ launch, file }) => {
  const { page } = await launch([file.server.url('/disk.iso')]);
  await command(page, 'add', { links: [file.server.url('/later.zip')], paused: true });
  await expectStatus(page, 'disk.iso', 'active');

  await page.reload();
  await expectStatus(page, 'disk.iso', 'active');
  await expectStatus(page, 'later.zip', 'paused');
  file.speedUp();
  await expectStatus(page, 'disk.iso', 'completed');
});

test('a window whose process dies comes back by itself', async ({ launch, file }) => {
  const { electron, page } = await launch([file.server.url('/disk.iso')]);
  await expectStatus(page, 'disk.iso', 'active');
  // Playwright gives up on a crashed page, so the main process looks instead.
  const contents = await electron.evaluateHandle(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].webContents);
  await contents.evaluate((contents) => {
    process.kill(contents.getOSProcessId(), 'SIGKILL');
    return new Promise((resolve) => contents.once('did-finish-load', () => resolve(null)));
  });
  const text = () => contents.evaluate((contents) => contents.executeJavaScript('document.body.textContent'));
  await expect.poll(text).toContain('disk.iso');
});

test('downloads go on with the window closed, and a launch brings it back', async ({
  launch,
  launchAgain,
  file,
  folders,
}) => {
  const { electron, page } = await launch([file.server.url('/disk.iso')]);
  await expectStatus(page, 'disk.iso', 'active');
  await closeWindow(electron);

  file.speedUp();
  await expect.poll(() => hashOfFile(join(folders.downloads, 'disk.iso')).catch(() => null)).toBe(file.sha256);

  const [reopened, exitCode] = await Promise.all([electron.waitForEvent('window'), launchAgain()]);
  expect(exitCode).toBe(0);
  await expectStatus(reopened, 'disk.iso', 'completed');
});

for (const signal of ['SIGTERM', 'SIGINT', 'SIGKILL'] as const) {
  test(`a download continues at the next start after ${signal}`, async ({ launch, file, folders }) => {
    const first = await launch([file.server.url('/disk.iso')]);
    // Several seconds' worth, so that a checkpoint has been written.
    await expect.poll(() => receivedOf(first.page, 'disk.iso')).toBeGreaterThan(3 * MiB);
    const seen = await receivedOf(first.page, 'disk.iso');
    expect(await first.signal(signal)).toBe(signal === 'SIGKILL' ? null : 0);

    // With no more bytes to be had, whatever the next start shows was kept.
    const honest = file.server.respond;
    file.server.respond = (request) => ({ ...honest(request), stop: { after: 0, by: 'silence' } });
    const { page } = await launch();
    await expect.poll(() => receivedOf(page, 'disk.iso')).toBeGreaterThanOrEqual(signal === 'SIGKILL' ? 1 : seen);

    file.speedUp();
    await expectStatus(page, 'disk.iso', 'completed');
    expect(await hashOfFile(join(folders.downloads, 'disk.iso'))).toBe(file.sha256);
  });
}

test('a second signal does not cut a clean quit short', async ({ app }) => {
  // Sent from inside, so that it surely arrives while the first is being handled.
  await app.electron.evaluate(({ app }) => void app.once('before-quit', () => process.kill(process.pid, 'SIGINT')));
  expect(await app.signal('SIGINT')).toBe(0);
});
