import { KiB, MiB } from '../../common/limits.ts';
import { seededContent } from '../support/content.ts';
import { makeLongFilm } from '../support/long-film.ts';
import { routes, serveFile } from '../support/reply.ts';
import { startServe, TOKEN } from '../support/serve.ts';
import { command } from './app.ts';
import { expectAccessible } from './axe.ts';
import { launchBrowser, PHONE } from './browser.ts';
import { button, expect, rowNamed, test } from './window.ts';

test('an unfinished video plays and seeks in the window, with the API off', async ({ page, folders, serve }) => {
  const film = await makeLongFilm(folders.root);
  const noise = seededContent(64 * MiB);
  const rate = 256 * KiB;
  const server = await serve(
    routes({ '/film.mp4': serveFile(film, { rate }), '/old.avi': serveFile(noise, { rate: 4 * rate }) }),
  );
  const links = ['/film.mp4', '/old.avi'].map(server.url);
  const { ids } = await command(page, 'add', { links, connections: 1, paused: true });
  const dialog = page.getByRole('dialog');
  const video = dialog.locator('video');
  const seconds = () => video.evaluate((element: HTMLVideoElement) => element.currentTime);

  await button(rowNamed(page, 'film.mp4'), 'Play').click();
  await expect.poll(seconds).toBeGreaterThan(0.3);
  await video.evaluate((element: HTMLVideoElement) => {
    element.currentTime = 400;
  });
  await expect.poll(seconds).toBeGreaterThan(400.3);
  const { download, ranges } = await command(page, 'details', { id: ids[0] });
  expect(download.received).toBeLessThan(film.size / 2);
  expect(ranges.some(([start]) => Math.abs(start / film.size - 2 / 3) < 0.02)).toBe(true);
  await expect(dialog).toContainText(/\d+% downloaded/);

  await video.evaluate((element) => element.requestFullscreen().then(() => document.exitFullscreen()));

  await button(dialog, 'Use another player…').click();
  const address = await dialog.getByLabel('Address for another player').inputValue();
  const reply = await fetch(address, { headers: { range: 'bytes=0-99' } });
  expect(Buffer.from(await reply.arrayBuffer())).toEqual(film.read(0, 100));
  await expectAccessible(page);
  await button(dialog, 'Close').click();

  await button(rowNamed(page, 'old.avi'), 'Play').click();
  await expect(dialog.getByRole('alert')).toContainText('cannot play this format');
  expect(await command(page, 'apiStatus', {})).toEqual({ state: 'off' });
});

test('it plays and seeks in a browser too', async ({ folders, serve }, info) => {
  const origin = await serve(serveFile(await makeLongFilm(folders.root), { rate: 256 * KiB }));
  const server = await startServe({ home: folders.profile, dir: folders.downloads });
  const browser = await launchBrowser();
  try {
    await server.api('POST', '/downloads', { links: [origin.url('/film.mp4')], connections: 1 });
    const page = await browser.newPage(PHONE);
    await page.goto(server.url);
    await page.getByLabel('Token').fill(TOKEN);
    await button(page, 'Log in').tap();
    await button(page, 'Play').tap();
    const video = page.locator('video');
    const seconds = () => video.evaluate((element: HTMLVideoElement) => element.currentTime);
    await expect.poll(seconds).toBeGreaterThan(0);
    await video.evaluate((element: HTMLVideoElement) => {
      element.currentTime = 400;
    });
    await expect.poll(seconds).toBeGreaterThan(400.3);
    await page.screenshot({ path: info.outputPath('player.png') });
  } finally {
    await browser.close();
    await server.run.stop('SIGKILL');
  }
});
