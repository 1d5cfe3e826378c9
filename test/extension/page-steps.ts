import { existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import type { Page } from 'puppeteer-core';
import { KiB, MiB } from '../../common/limits.ts';
import { projectRoot } from '../../scripts/project.js';
import { contentOf, seededContent } from '../support/content.ts';
import { serveFile } from '../support/reply.ts';
import { SMALL_FILE } from '../support/samples.ts';
import { startServe, TOKEN } from '../support/serve.ts';
import { startServer } from '../support/server.ts';
import { makeFilm } from '../video/film.ts';
import type { Scene } from './journey.ts';
import { BIG, sendBig } from './samples.ts';
import { press, textIn } from './user.ts';

const HLS_PLAYER = join(projectRoot, 'node_modules/hls.js/dist/hls.min.js');

/** Left in test-results/, to be looked at after a change. */
async function takeScreenshots(page: Page, name: string, selector: string) {
  await page.bringToFront();
  for (const value of ['light', 'dark']) {
    await page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value }]);
    await (await page.$(selector))?.screenshot({
      path: test.info().outputPath(`${name}-${value}.png`) as `${string}.png`,
    });
  }
}

export function pageSteps(scene: Scene) {
  const tabId = () =>
    scene.user.popup.evaluate(
      async (url) => (await chrome.tabs.query({})).find((tab) => tab.url === url)?.id,
      scene.user.tab.url(),
    );
  const statusOf = async (name: string) => (await scene.rowsNamed(name))[0]?.status;

  test('the popup shows a download, and pauses it', async () => {
    const { user } = scene;
    user.paths['/slow.bin'] = serveFile(seededContent(48 * MiB), { rate: 16 * KiB });
    await user.clickLink('/slow.bin');
    await expect.poll(() => textIn(user.popup, '#downloads')).toContain('slow.bin');
    await press(user.popup, 'Pause');
    await expect.poll(() => statusOf('slow.bin')).toBe('paused');
    await press(user.popup, 'Resume');
    await expect.poll(() => statusOf('slow.bin')).toBe('active');
  });

  test("a page that plays HLS gets a badge, and the popup saves a chosen quality under the page's title", async () => {
    const { user, folders } = scene;
    const film = await makeFilm(join(folders.root, 'film'));
    const streams = await startServer(film.serve({ headers: { 'access-control-allow-origin': '*' } }));
    user.paths['/hls.js'] = serveFile(contentOf(readFileSync(HLS_PLAYER)), {
      headers: { 'content-type': 'text/javascript' },
    });
    const play = `const hls = new Hls(); hls.loadSource('${streams.url('/master.m3u8')}'); hls.attachMedia(document.querySelector('video'))`;
    await user.visit(
      `<title>Rivers at dawn</title><video muted autoplay></video><script src="/hls.js"></script><script>${play}</script>`,
    );
    await expect.poll(() => user.tab.$eval('video', (video) => video.currentTime)).toBeGreaterThan(0);
    const id = await tabId();
    const badge = () => user.popup.evaluate((tabId) => chrome.action.getBadgeText({ tabId }), id);
    await expect.poll(badge).toBe('1');

    const popup = await user.openExtensionPage(`popup.html?tab=${id}`);
    await expect.poll(() => textIn(popup, '#media option')).toBe('180p\n90p\nAudio only');
    if (scene.name === 'Chromium') await takeScreenshots(popup, 'popup', '.popup');
    await popup.select('#media select', '90');
    await press(popup, 'Download');
    const saved = join(folders.downloads, 'Rivers at dawn.mp4');
    await expect.poll(() => existsSync(saved)).toBe(true);
    // The check cannot take a path with spaces.
    renameSync(saved, join(film.dir, 'saved.mp4'));
    await film.expectIn(join(film.dir, 'saved.mp4'), 90);
    await popup.close();
    await user.visit('Nothing plays here.');
    await expect.poll(badge).toBe('');
    await streams.close();
  });

  test('the popup cancels a download, after asking', async () => {
    await press(scene.user.popup, 'Cancel');
    await press(scene.user.popup, 'Delete');
    await expect.poll(() => statusOf('slow.bin')).toBe('cancelled');
  });

  // No driver can open a context menu. Only Chromium lets a test send the event that a click on one does.
  if (scene.name !== 'Chromium') return;

  test('the menus send a link, the selected links, and all links to the add dialog', async () => {
    const { user, app } = scene;
    for (const name of ['one', 'two', 'three', 'four']) user.paths[`/${name}.zip`] = serveFile(SMALL_FILE);
    await user.visit(
      '<a href="/one.zip">1</a><p><a href="/two.zip">2</a> <a href="/three.zip">3</a></p><a href="/four.zip">4</a>',
    );
    await user.tab.evaluate(() => getSelection()?.selectAllChildren(document.querySelector('p') as Node));
    const worker = await (await user.browser.waitForTarget((one) => one.type() === 'service_worker')).worker();
    const id = await tabId();
    const choose = (click: object) =>
      worker?.evaluate(
        async (click, id) => chrome.contextMenus.onClicked.dispatch(click, await chrome.tabs.get(id)),
        click,
        id,
      );
    await choose({ menuItemId: 'link', linkUrl: user.site.url('/one.zip') });
    await choose({ menuItemId: 'selection', frameId: 0 });
    for (const name of ['one', 'two', 'three']) await user.expectTaken(`${name}.zip`, SMALL_FILE);
    await choose({ menuItemId: 'page' });
    await expect(app.getByRole('dialog')).toContainText('four.zip');
    expect(await scene.rowsNamed('four.zip')).toEqual([]);
    await app.keyboard.press('Escape');
  });

  test("the options take a server's address and token, and downloads then go there", async () => {
    const { user, folders } = scene;
    const dir = join(folders.root, 'nas');
    mkdirSync(dir);
    const nas = await startServe({ home: join(folders.root, 'nas-home'), dir });
    try {
      const options = await user.openExtensionPage('options.html');
      await takeScreenshots(options, 'options', 'body');
      await options.type('#skipped-types', '*.PDF');
      await options.type('#address', nas.url);
      await options.type('#token', TOKEN.slice(0, -1));
      await press(options, 'Use this server');
      await expect.poll(() => textIn(options, '[role=alert]')).toBe('The token is wrong.');
      await options.type('#token', TOKEN.slice(-1));
      await press(options, 'Use this server');
      await expect.poll(() => textIn(options, '[role=status]')).toContain(nas.url);
      const stored = await options.evaluate(() => chrome.storage.local.get());
      expect(stored).toEqual({
        options: { version: 1, skippedTypes: ['pdf'], server: { address: nas.url, token: TOKEN } },
      });

      user.paths['/far.bin'] = user.paths['/paper.pdf'] = sendBig({ 'content-disposition': 'attachment' });
      await user.clickLink('/far.bin');
      await user.expectTaken('far.bin', BIG, { dir });
      await user.clickLink('/paper.pdf');
      await user.expectKept('paper.pdf', BIG, 'this type of file');
      await press(options, 'Use this computer');
      await expect.poll(() => textIn(options, '[role=status]')).toContain('on this computer');
      await options.close();
    } finally {
      await nas.run.stop('SIGTERM');
    }
  });
}
