import { expect, test } from '@playwright/test';
import { KiB, MiB } from '../../common/limits.ts';
import { command } from '../e2e/app.ts';
import { contentOf, seededContent } from '../support/content.ts';
import { type Responder, redirect, serveFile, wholeReply, withHeaders } from '../support/reply.ts';
import { SMALL_FILE } from '../support/samples.ts';
import type { Scene } from './journey.ts';
import { ATTACHMENT, BIG, sendBig, stallingFirst } from './samples.ts';
import { html } from './user.ts';

const behindLogin =
  (cookie: string, respond: Responder): Responder =>
  (request) =>
    request.headers.cookie?.split('; ').includes(cookie) ? respond(request) : { status: 403 };

export function captureSteps(scene: Scene) {
  const requestsFor = (path: string) => scene.user.site.requests.filter((request) => request.path.startsWith(path));
  const otherSite = (path: string) => `http://localhost:${scene.user.site.port}${path}`;

  test('a file behind a login goes to Sluice with the cookies, referrer, user agent and name', async () => {
    const { user } = scene;
    user.paths['/private'] = behindLogin(
      'login=me',
      sendBig({ 'content-disposition': 'attachment; filename="report.bin"' }),
    );
    const page = await user.visit('<a href="/private">Get it</a>', {
      'set-cookie': 'login=me; HttpOnly; SameSite=Strict',
    });
    await user.tab.click('a');
    await user.expectTaken('report.bin', BIG);
    const [fromBrowser, fromSluice] = requestsFor('/private');
    expect(fromSluice.headers).toMatchObject({ referer: page, 'user-agent': fromBrowser.headers['user-agent'] });
  });

  test('a redirect to another site gives each site its own cookies, and leaves no empty tab', async () => {
    const { user } = scene;
    user.paths['/latest'] = behindLogin('login=me', () => redirect(otherSite('/ticket')));
    user.paths['/ticket'] = () => withHeaders(redirect('/moved.bin'), { 'set-cookie': 'ticket=1' });
    user.paths['/moved.bin'] = behindLogin('ticket=1', sendBig());
    const openTabs = () => user.popup.evaluate(async () => (await chrome.tabs.query({})).map(({ url }) => url));
    const tabs = (await openTabs()).length;
    await user.clickLink('/latest', 'target="_blank"');
    await user.expectTaken('moved.bin', BIG);
    expect(new Set(requestsFor('/moved.bin').map(({ headers }) => headers.cookie))).toEqual(new Set(['ticket=1']));
    await expect.poll(openTabs).toHaveLength(tabs);
  });

  test("a frame's download has its partitioned cookie", async () => {
    const { user } = scene;
    user.paths['/frame'] = () =>
      html('<a href="/framed.bin" style="display: block; height: 140px">Get it</a>', {
        'set-cookie': 'part=1; SameSite=None; Secure; Partitioned',
      });
    user.paths['/framed.bin'] = behindLogin('part=1', stallingFirst(sendBig(ATTACHMENT)));
    await user.visit(`<iframe src="${otherSite('/frame')}"></iframe>`);
    await user.tab.frames()[1].click('a');
    await user.expectTaken('framed.bin', BIG, { mayBeNumbered: scene.name === 'Firefox' });
  });

  test('the name that a page gives its link is kept, and a file of unknown size is taken', async () => {
    const { user } = scene;
    user.paths['/export'] = stallingFirst(() =>
      wholeReply(BIG, { headers: { 'content-length': undefined, 'accept-ranges': undefined } }),
    );
    await user.clickLink('/export', 'download="chosen.bin"');
    await user.expectTaken('chosen.bin', BIG, { mayBeNumbered: scene.name === 'Firefox' });
  });

  test('the reply to a form stays with the browser, and is asked for once', async () => {
    const { user } = scene;
    user.paths['/posted.bin'] = sendBig(ATTACHMENT);
    await user.visit('<form method="post" action="/posted.bin"><button>Get it</button></form>');
    await user.tab.click('button');
    await user.expectKept('posted.bin', BIG, 'reply to a form');
    expect(requestsFor('/posted.bin')).toMatchObject([{ method: 'POST' }]);
  });

  test('a link that works once stays with the browser', async () => {
    const { user } = scene;
    user.paths['/once.bin'] = (request) => (requestsFor('/once.bin').length > 1 ? { status: 410 } : sendBig()(request));
    await user.clickLink('/once.bin');
    await user.expectKept('once.bin', BIG, 'may work only once');
    expect(requestsFor('/once.bin').length).toBeGreaterThan(1);
    expect(await scene.rowsNamed('once.bin')).toEqual([]);
  });

  test('a blob and a small file stay with the browser', async () => {
    const { user } = scene;
    const script = `document.links[0].href = URL.createObjectURL(new Blob(['x'.repeat(${2 * MiB})]))`;
    await user.visit(`<a href="" download="made.bin">Get it</a><script>${script}</script>`);
    await user.tab.click('a');
    await user.expectKept('made.bin', contentOf('x'.repeat(2 * MiB)), 'The page made this file');
    user.paths['/small.bin'] = serveFile(SMALL_FILE);
    await user.clickLink('/small.bin');
    await user.expectKept('small.bin', SMALL_FILE, 'smaller than 1.00 MiB');
  });

  test('a file that the browser has received before Sluice answers is saved once', async () => {
    const { user } = scene;
    user.paths['/quick.bin'] = (request) => ({
      ...sendBig()(request),
      delayMs: requestsFor('/quick.bin').length === 2 ? 700 : 0,
    });
    await user.clickLink('/quick.bin', 'download');
    await expect.poll(() => requestsFor('/quick.bin')[1]?.bytesSent).toBeGreaterThan(0);
    const copies = async () => [
      ...(await scene.rowsNamed('quick')).map(({ status }) => status),
      ...(await user.browserDownloads('quick')),
    ];
    await expect.poll(async () => String(await copies())).toMatch(/^completed?$/);
    await user.expectSaved('quick.bin', BIG, { mayBeNumbered: true });
  });

  test('an expired link is mended by clicking the download again', async () => {
    const { user, app } = scene;
    const content = seededContent(3 * MiB, 'signed');
    let signature = 'old';
    user.paths['/signed.bin'] = (request) => {
      if (!request.path.endsWith(signature)) return { status: 403 };
      return serveFile(content, { rate: signature === 'old' ? 64 * KiB : undefined })(request);
    };
    await user.clickLink('/signed.bin?old');
    await expect.poll(async () => (await scene.rowsNamed('signed.bin'))[0]?.received).toBeGreaterThan(100 * KiB);
    const [{ id }] = await scene.rowsNamed('signed.bin');
    await command(app, 'pause', { ids: [id] });
    signature = 'new';
    await command(app, 'resume', { ids: [id] });
    await expect(app.getByRole('button', { name: 'Open the page' })).toBeVisible();
    await user.clickLink('/signed.bin?new');
    await user.expectTaken('signed.bin', content);
    expect(await scene.rowsNamed('signed.bin')).toMatchObject([{ id }]);
  });

  test('the held key leaves one download to the browser, and the switch all', async () => {
    const { user } = scene;
    user.paths['/held.bin'] = user.paths['/off.bin'] = sendBig();
    await user.visit(`<button onclick="location = '/held.bin'">Get it</button>`);
    await user.tab.keyboard.down('Alt');
    await user.tab.click('button');
    await user.tab.keyboard.up('Alt');
    await user.expectKept('held.bin', BIG, 'You held the key');
    await user.setOptions({ isOn: false });
    await user.clickLink('/off.bin');
    await user.expectSaved('off.bin', BIG);
    expect(requestsFor('/off.bin')).toHaveLength(1);
  });

  test('with "ask first", Sluice hears nothing until the user agrees', async () => {
    const { user } = scene;
    await user.setOptions({ asksFirst: true });
    user.paths['/asked.bin'] = (request) =>
      sendBig({}, requestsFor('/asked.bin').length > 1 ? undefined : 16 * KiB)(request);
    await user.clickLink('/asked.bin');
    const questions = () =>
      user.popup.evaluate(() =>
        chrome.extension
          .getViews()
          .filter(({ location }) => location.search.includes('question'))
          .map(({ document }) => document.body?.textContent)
          .join(),
      );
    await expect.poll(questions).toContain('asked.bin');
    expect(requestsFor('/asked.bin')).toHaveLength(1);
    await user.popup.evaluate(() => {
      for (const { document } of chrome.extension.getViews())
        document.querySelector<HTMLElement>('.question [data-variant=primary]')?.click();
    });
    await user.expectTaken('asked.bin', BIG, { mayBeNumbered: scene.name === 'Firefox' });
    await expect.poll(questions).toBe('');
    await user.setOptions({});
  });

  if (scene.name === 'Firefox') {
    test("a container's download has that container's cookies", async () => {
      const { user } = scene;
      const container = await user.browser.createBrowserContext();
      const tab = await container.newPage();
      user.paths['/work.bin'] = behindLogin('login=work', sendBig());
      await user.visit('<a href="/work.bin">Get it</a>', { 'set-cookie': 'login=work' }, tab);
      await tab.click('a');
      await user.expectTaken('work.bin', BIG);
      await container.close();
    });
  } else {
    test('the service worker may be stopped in the middle of a handover', async () => {
      const { user } = scene;
      const target = await user.browser.waitForTarget((one) => one.type() === 'service_worker');
      const worker = await target.worker();
      user.paths['/stopped.bin'] = (request) => ({
        ...sendBig()(request),
        delayMs: requestsFor('/stopped.bin').length === 2 ? 1000 : 0,
      });
      await user.clickLink('/stopped.bin');
      await expect.poll(() => requestsFor('/stopped.bin').length, { intervals: [20] }).toBe(2);
      await worker?.close();
      const copies = async () => [
        ...(await scene.rowsNamed('stopped')).map(({ status }) => status),
        ...(await user.browserDownloads('stopped')),
      ];
      await expect.poll(async () => String(await copies())).toBe('completed');
      await user.expectSaved('stopped.bin', BIG, { mayBeNumbered: true });
    });
  }
}
