// One browser with the extension, a site to visit, and what a person does there.
import { readdirSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import type { Page } from 'puppeteer-core';
import type { Folders } from '../e2e/app.ts';
import { type Content, contentOf, hashOf, hashOfFile } from '../support/content.ts';
import { type Reply, type Responder, routes, wholeReply } from '../support/reply.ts';
import { startServer } from '../support/server.ts';
import { waitFor } from '../support/wait-for.ts';
import { type BrowserName, launchBrowser } from './browsers.ts';

export const html = (text: string, headers: Reply['headers'] = {}): Reply =>
  wholeReply(contentOf(`<!doctype html>${text}`), {
    headers: { 'content-type': 'text/html; charset=utf-8', 'cache-control': 'no-store', ...headers },
  });

/** A tab in the background gets no animation frames, which Puppeteer's own waiting needs. */
export const textIn = (page: Page, selector: string) =>
  page.evaluate(
    (selector) => [...document.querySelectorAll(selector)].map((one) => one.textContent).join('\n'),
    selector,
  );

export async function press(page: Page, label: string) {
  const tryPressing = (label: string) => {
    const button = [...document.querySelectorAll('button')].find((one) => (one.ariaLabel ?? one.textContent) === label);
    button?.click();
    return Boolean(button);
  };
  await expect.poll(() => page.evaluate(tryPressing, label), `a button named ${label}`).toBe(true);
}

/** Ends the app that the native host started for this profile, if it did. */
export async function stopStartedApp({ root }: Folders) {
  const lock = readdirSync(root, { recursive: true, encoding: 'utf8' }).find((path) =>
    /^profile.*SingletonLock$/.test(path),
  );
  if (!lock) return;
  const id = Number(readlinkSync(join(root, lock)).split('-').at(-1));
  process.kill(id, 'SIGTERM');
  await waitFor('the app to end', () => !readdirSync(join(root, lock, '..')).includes('SingletonLock'));
}

export async function startUser(name: BrowserName, folders: Folders, builds?: string) {
  const paths: Record<string, Responder> = {};
  const site = await startServer(routes(paths));
  const { browser, origin, close } = await launchBrowser(name, folders, builds);

  async function openExtensionPage(path: string) {
    const page = await browser.newPage();
    // Firefox reports no navigation for an extension's page.
    void page.goto(`${origin}/${path}`).catch(() => {});
    await expect.poll(() => textIn(page, 'h1').catch(() => '')).toContain('Sluice');
    return page;
  }
  const popup = await openExtensionPage('popup.html');
  const tab = await browser.newPage();
  let pages = 0;

  const browserDownloads = (file: string) =>
    popup.evaluate(async (file) => (await chrome.downloads.search({ query: [file] })).map(({ state }) => state), file);

  /** The folder, which the browser and Sluice share, ends up with this file once and nothing else of that name. */
  async function expectSaved(file: string, content: Content, { dir = folders.downloads, mayBeNumbered = false } = {}) {
    const stem = file.replace(/\..*/, '');
    // Sluice numbers a file that it finishes while Firefox's own download still holds the name.
    const plain = (one: string) => (mayBeNumbered ? one.replace(' (1)', '') : one);
    const found = async () => {
      const names = readdirSync(dir).filter((one) => one.startsWith(stem));
      return Promise.all(names.map(async (one) => [plain(one), await hashOfFile(join(dir, one)).catch(() => '')]));
    };
    await expect.poll(found).toEqual([[file, hashOf(content)]]);
  }

  async function visit(text: string, headers?: Reply['headers'], page = tab) {
    const path = `/page-${++pages}`;
    paths[path] = () => html(text, headers);
    await page.bringToFront();
    // In Firefox, `goto` never returns once a click has led to a download.
    await page.evaluate((url) => void setTimeout(() => location.assign(url)), site.url(path));
    const state = () => page.evaluate(() => `${location.pathname} ${document.readyState}`).catch(() => '');
    await expect.poll(state, { intervals: [30] }).toBe(`${path} complete`);
    return site.url(path);
  }

  return {
    browser,
    site,
    paths,
    popup,
    tab,
    openExtensionPage,
    browserDownloads,
    expectSaved,
    visit,
    async clickLink(url: string, attributes = '') {
      await visit(`<a href="${url}" ${attributes}>Get it</a>`);
      await tab.click('a');
    },
    async expectKept(file: string, content: Content, reason: string | RegExp) {
      await expectSaved(file, content);
      await expect.poll(() => browserDownloads(file)).toEqual(['complete']);
      await expect.poll(() => textIn(popup, '#notes li:first-child')).toMatch(reason);
      expect(await textIn(popup, '#notes li:first-child .name')).toBe(file);
    },
    async expectTaken(file: string, content: Content, options?: Parameters<typeof expectSaved>[2]) {
      await expectSaved(file, content, options).catch(async (cause) => {
        throw new Error(`The popup says: ${await textIn(popup, '#notes li:first-child')}\n${cause.message}`);
      });
      await expect.poll(() => browserDownloads(file)).toEqual([]);
    },
    setOptions: (options: object) =>
      popup.evaluate((options) => chrome.storage.local.set({ options: { version: 1, ...options } }), options),
    close: () => close().finally(site.close),
  };
}

export type User = Awaited<ReturnType<typeof startUser>>;
