import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { treeOf } from '../providers/google-rig.ts';
import { contentOf } from '../support/content.ts';
import { CLIENT } from '../support/google/oauth-routes.ts';
import { fileLink, startGoogle } from '../support/google/stand-in.ts';
import { test as base, command, expect } from './app.ts';
import { expectAccessible } from './axe.ts';
import { inMain, watchDesktop } from './main-probe.ts';
import { button, rowNamed } from './window.ts';

const owner = 'first@example.com';
const file = (id, name, parent, more = {}) => ({ id, name, parent, owner, content: contentOf(id), ...more });
const ITEMS = [
  { id: 'trip', name: "Ship's log", type: 'folder', parent: 'root', owner },
  { id: 'day', name: 'Day 1', type: 'folder', parent: 'trip', owner },
  { id: 'plan', name: 'Plan', type: 'document', parent: 'trip', owner },
  file('dawn', 'dawn.jpg', 'day'),
  file('notes', 'notes.txt', 'root', { text: 'harbour' }),
  file('clip', 'clip.mp4', 'root'),
  file('gift', '<b>gift.zip', undefined, { isShared: true }),
];

const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  google: async ({}, use) => {
    const google = await startGoogle(ITEMS);
    await use(google);
    await google.close();
  },
});

/** The system's browser is played by a fetch of the address, which an absent user never makes. */
const playBrowser = (electron, user: 'present' | 'absent' | 'no-browser' = 'present') =>
  inMain(
    electron,
    ({ shell }, user) => {
      shell.openExternal = async (url) => {
        if (user === 'no-browser') throw new Error('Failed to open');
        if (user === 'present') await fetch(url);
      };
    },
    user,
  );

test('sign in, browse, search and download a folder', async ({ launch, google, folders }) => {
  const { page, electron } = await launch([], { SLUICE_GOOGLE_ORIGIN: google.env.SLUICE_GOOGLE_ORIGIN });
  const desktop = await watchDesktop(electron);
  const events = await page.evaluateHandle(() => {
    const events = [];
    window.sluice.subscribe((event) => events.push(event));
    return events;
  });
  const dialog = page.getByRole('dialog');
  const box = (name) => dialog.getByRole('checkbox', { name });
  google.pageSize = 2;

  await test.step('the OAuth client', async () => {
    await button(page, 'Drive').click();
    const choose = (json) =>
      dialog
        .locator('[type=file]')
        .setInputFiles({ name: 'c.json', mimeType: 'application/json', buffer: Buffer.from(JSON.stringify(json)) });
    await choose({ web: {} });
    await expect(dialog.getByRole('alert')).toContainText('Desktop app');
    await expectAccessible(page);
    await choose({ installed: { client_id: CLIENT.id, client_secret: CLIENT.secret } });
  });

  await test.step('no browser, cancelled, refused, then given', async () => {
    const signIn = () => button(dialog, 'Sign in with Google').click();
    await playBrowser(electron, 'no-browser');
    await signIn();
    await expect(dialog.getByRole('alert')).toContainText('No browser could be opened');
    await playBrowser(electron, 'absent');
    await signIn();
    await expect(dialog.getByRole('status')).toContainText('Waiting for you');
    await button(dialog, 'Cancel').click();
    await playBrowser(electron);
    google.oauth.consents = false;
    await signIn();
    await expect(dialog.getByRole('alert')).toContainText('refused');
    google.oauth.consents = true;
    await signIn();
  });

  await test.step('pages, keys, places and search', async () => {
    await button(dialog, 'Show more').click();
    await expect(box('clip.mp4')).toBeFocused();
    await expectAccessible(page);
    await page.keyboard.press('Home');
    await page.keyboard.press('Enter');
    await expect(box('Day 1')).toBeFocused();
    await expect(dialog.getByRole('navigation')).toHaveText("My DriveShip's log");
    await page.keyboard.press('ArrowLeft');
    await expect(box("Ship's log")).toBeFocused();

    await dialog.getByRole('radio', { name: 'Shared drives' }).click();
    await expect(dialog).toContainText('Nothing here');
    await dialog.getByRole('radio', { name: 'Shared with me' }).click();
    await box('<b>gift.zip').check();
    const search = dialog.getByRole('searchbox');
    await search.fill('harbour');
    await search.press('Enter');
    await expect(dialog).toContainText('No matches');
    await box('Contents too').check();
    await expect(box('notes.txt')).toBeVisible();
    await search.fill("ship's");
    await search.press('Enter');
    await box("Ship's log").check();
    await button(dialog, 'Download 2 items').click();
  });

  await test.step('the folder is one row, and one download in the notification', async () => {
    await button(page, '2 of 2 files').click();
    await expect(page.locator('[data-status=completed]')).toHaveCount(4);
    expect(treeOf(folders.downloads)).toEqual({
      "Ship's log/Day 1/dawn.jpg": 'dawn',
      "Ship's log/Plan.docx": 'plan as docx',
      '_b_gift.zip': 'gift',
    });
    await expect(button(page, 'All 2')).toBeVisible();
    await expect.poll(desktop.notifications).toEqual([expect.stringMatching(/^2 downloads finished/)]);
    await expectAccessible(page);
    await rowNamed(page, 'dawn.jpg').click();
    await page.keyboard.press('ArrowLeft');
    await page.keyboard.press('ArrowLeft');
    await expect(page.locator('[data-id]')).toHaveCount(2);
  });

  await test.step('trashing the folder takes its files', async () => {
    await inMain(electron, ({ shell }) => {
      shell.trashItem = (path) => process.getBuiltinModule('node:fs/promises').rm(path);
    });
    await page.keyboard.press('Shift+Delete');
    await expect(page.getByRole('alertdialog')).toContainText('Move 2 files to the trash?');
    await button(page, 'Move to trash').click();
    await expect(page.locator('[data-id]')).toHaveCount(1);
    expect(existsSync(join(folders.downloads, "Ship's log/Plan.docx"))).toBe(false);
  });

  // Every token, code and secret of the stand-in starts with this word.
  const seen = [events.jsonValue(), page.content(), command(page, 'snapshot', {}), command(page, 'accounts', {})];
  const text = JSON.stringify(await Promise.all([...seen, command(page, 'signIn', { provider: 'google' })]));
  expect(text).toContain(owner);
  expect(text).not.toContain('hush');
});

test('a private file and an ended sign-in offer to sign in, and then continue', async ({ launch, google, folders }) => {
  const { page, electron } = await launch([], google.env);
  await playBrowser(electron);
  const dialog = page.getByRole('dialog');
  async function signInFrom(status) {
    await button(page.locator(`[data-status=${status}]`), 'Sign in').click();
    await button(dialog, 'Sign in with Google').click();
    await expect(dialog).toBeHidden();
  }

  await command(page, 'add', { links: [fileLink('notes')] });
  await signInFrom('failed');
  await expect(rowNamed(page, 'notes.txt')).toHaveAttribute('data-status', 'completed');

  google.oauth.grants.clear();
  google.oauth.expireTokens();
  await command(page, 'add', { links: [`${fileLink('clip')}&authuser=${owner}`] });
  await expect(page.locator('[data-status=paused]')).toContainText('Nothing is lost');
  const openAccounts = async () => {
    await button(page, 'Settings').click();
    await dialog.getByRole('tab', { name: 'Accounts' }).click();
  };
  await openAccounts();
  await expect(button(dialog, 'Sign in again')).toBeVisible();
  await expectAccessible(page);
  await button(dialog, 'Done').click();
  await signInFrom('paused');
  await expect(rowNamed(page, 'clip.mp4')).toHaveAttribute('data-status', 'completed');
  expect(treeOf(folders.downloads)).toEqual({ 'notes.txt': 'notes', 'clip.mp4': 'clip' });

  google.oauth.user = 'second@example.com';
  await button(page, 'Drive').click();
  await expect(dialog.getByRole('checkbox', { name: 'notes.txt' })).toBeVisible();
  await command(page, 'signIn', { provider: 'google' });
  await dialog.getByRole('combobox', { name: 'Account' }).selectOption(google.oauth.user);
  await expect(dialog).toContainText('Nothing here');
  await page.keyboard.press('Escape');

  await openAccounts();
  await button(dialog, `Sign out of ${owner}`).click();
  await expect.poll(() => [...google.oauth.grants.values()]).toEqual([google.oauth.user]);
  await google.close();
  await button(dialog, `Sign out of ${google.oauth.user}`).click();
  await expect(page.getByText('but Google did not confirm it')).toBeVisible();
});
