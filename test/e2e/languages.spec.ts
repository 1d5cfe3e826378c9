// The expected text comes from the catalogues, so that correcting a translation breaks nothing here.

import { join } from 'node:path';
import { directionOf } from '../../common/language/languages.ts';
import { KiB } from '../../common/limits.ts';
import { DESCRIPTION } from '../../extension/manifest.ts';
import { readCatalogue } from '../../scripts/locales/catalogues.js';
import { projectRoot } from '../../scripts/project.js';
import { launchChromium } from '../extension/browsers.ts';
import { serveFile } from '../support/reply.ts';
import { FILE } from '../support/samples.ts';
import { startServe, TOKEN } from '../support/serve.ts';
import { makeFilm } from '../video/film.ts';
import { command } from './app.ts';
import { expectAccessible } from './axe.ts';
import { launchBrowser } from './browser.ts';
import { clippedTexts } from './clipped-text.ts';
import { watchTray } from './tray-probe.ts';
import { button, expect, rowNamed, test } from './window.ts';

const TRIED = ['de', 'ar'];

const menuLabels = (electron) =>
  electron.evaluate(({ Menu }) =>
    Menu.getApplicationMenu().items.flatMap((menu) => [menu, ...menu.submenu.items].map(({ label }) => label)),
  );

for (const language of TRIED) {
  const text = readCatalogue(language);

  test(`choosing ${language} changes the window, its errors, the menus and the tray`, async ({
    app,
    page,
    serve,
  }, info) => {
    const shoot = (name) => page.screenshot({ path: info.outputPath(`${name}.png`), animations: 'disabled' });
    const tray = await watchTray(app.electron);
    const [slow, gone] = [await serve(serveFile(FILE, { rate: KiB })), await serve(() => ({ status: 404 }))];
    await command(page, 'add', {
      links: [{ url: slow.url('/01 report (final).pdf') }, { url: gone.url('/gone.zip') }],
    });
    await expect(rowNamed(page, 'gone.zip')).toContainText('Check the link.');

    await button(page, 'Settings').click();
    await page.getByRole('tab', { name: 'App', exact: true }).click();
    await page.getByLabel('Language').selectOption(language);
    await expect(page.getByLabel(text.Language, { exact: true })).toBeVisible();
    await expect(page.locator('html')).toHaveAttribute('lang', language);
    await expect(page.locator('html')).toHaveAttribute('dir', directionOf(language));
    await shoot('settings');
    await page.keyboard.press('Escape');

    await expect(rowNamed(page, 'gone.zip')).toContainText(text['Check the link.']);
    await expect.poll(() => menuLabels(app.electron)).toEqual(expect.arrayContaining([text['&File'], text.Undo]));
    await expect.poll(tray.enabledItems).toContain(text['Show Sluice']);
    await rowNamed(page, 'report').dblclick();
    await expectAccessible(page);
    await shoot('list');

    await command(page, 'updateSettings', { language: 'system' }).catch(() => 'The reload may cut the reply off.');
    await expect(button(page, 'Settings')).toBeVisible();
    await expect.poll(() => menuLabels(app.electron)).toContain('Undo');
  });
}

test("longer words fit a video's row and its choice of quality", async ({ page, folders, serve }) => {
  const film = await makeFilm(join(folders.root, 'film'));
  const server = await serve((request) => ({
    ...film.serve()(request),
    ...(request.path === '/180-4.ts' && { rate: 100 }),
  }));
  await command(page, 'add', { links: [server.url('/master.m3u8')], video: {} });
  for (const language of ['de', 'ru']) {
    const text = readCatalogue(language);
    await command(page, 'updateSettings', { language }).catch(() => 'The reload may cut the reply off.');
    await expect(button(page, text['Best quality'])).toBeVisible();
    await expect(page.locator('.play-button')).toBeVisible();
    expect(await clippedTexts(page)).toEqual([]);
    await button(page, text['Best quality']).click();
    await expect(page.getByLabel(text['Audio language'])).toBeVisible();
    expect(await clippedTexts(page)).toEqual([]);
    await page.keyboard.press('Escape');
  }
});

for (const language of TRIED.slice(0, 1)) {
  const text = readCatalogue(language);

  test("the app starts in the system's language", async ({ launch }) => {
    test.skip(process.platform !== 'linux', 'Only Linux takes the language from the environment.');
    const { page, electron } = await launch([], { LANGUAGE: `${language}_AT:en` });
    await expect(page.getByText(text['No downloads yet'])).toBeVisible();
    expect(await menuLabels(electron)).toContain(text['&File']);
  });

  test("the web interface follows the browser, then the setting; the API's text stays English", async ({ folders }) => {
    const server = await startServe({ home: folders.profile, dir: folders.downloads });
    const browser = await launchBrowser();
    try {
      const page = await browser.newPage({ locale: language });
      await page.goto(server.url);
      await page.getByLabel(text.Token).fill(TOKEN);
      await button(page, text['Log in']).click();
      await button(page, text.Settings).click();
      await page.getByRole('tab', { name: text.App, exact: true }).click();
      await page.getByLabel(text.Language, { exact: true }).selectOption('en');
      await page.getByLabel('Language', { exact: true }).selectOption(language);
      await expect(page.locator('html')).toHaveAttribute('lang', language);
      const refusal = await fetch(new URL('/api/v1/downloads', server.url), { headers: { authorization: 'Bearer x' } });
      expect((await refusal.json()).error.message).toBe('The token is wrong.');
    } finally {
      await browser.close();
      await server.run.stop('SIGKILL');
    }
  });

  test("the extension follows the browser's language", async ({ folders }) => {
    test.skip(process.platform !== 'linux', 'Only Linux takes the language from the environment.');
    const { browser, origin, close } = await launchChromium(folders, join(projectRoot, 'dist'), { LANGUAGE: language });
    try {
      const page = await browser.newPage();
      await page.goto(`${origin}/options.html`);
      await expect.poll(() => page.title()).toBe(text['Sluice options']);
      expect(await page.evaluate(() => chrome.runtime.getManifest().description)).toBe(text[DESCRIPTION.key]);
    } finally {
      await close();
    }
  });
}
