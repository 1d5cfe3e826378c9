// Where Electron differs from plain Node, or the system lets it down.
import { existsSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createPackage } from '@electron/asar';
import { hashOf, hashOfFile } from '../support/content.ts';
import { serveFile } from '../support/reply.ts';
import { FILE } from '../support/samples.ts';
import { command } from './app.ts';
import { expectStatus } from './fixtures.ts';
import { watchDesktop } from './main-probe.ts';
import { expect, test } from './window.ts';

test('a path with .asar in it is downloaded, verified, served, opened and trashed', async ({
  launch,
  folders,
  serve,
}) => {
  test.skip(process.platform !== 'linux', 'It stands in for xdg-open and gio.');
  const [bin, trash, log] = ['bin', 'trash', 'opened'].map((name) => join(folders.root, name));
  await Promise.all([mkdir(bin), mkdir(trash)]);
  await writeFile(join(bin, 'xdg-open'), `#!/bin/sh\necho "$1" >> '${log}'\n`, { mode: 0o755 });
  await writeFile(join(bin, 'gio'), `#!/bin/sh\nmv "$2" '${trash}'\n`, { mode: 0o755 });
  // Electron shows a real archive as a folder. This one must be seen as a file whose name is taken.
  await createPackage(bin, join(folders.downloads, 'taken.asar'));
  const origin = await serve(serveFile(FILE));
  const { page } = await launch([], { PATH: `${bin}:${process.env.PATH}`, ELECTRON_TRASH: 'gio' });
  const spare = await serve(serveFile(FILE));
  await spare.close();
  await command(page, 'updateSettings', { apiEnabled: true, apiPort: spare.port });
  const api = await command(page, 'apiStatus', {});

  for (const [folder, asked, name] of [
    ['', 'app.asar', 'app.asar'],
    ['', 'taken.asar', 'taken (1).asar'],
    ['new.asar/inner', 'notes.pdf', 'notes.pdf'],
  ]) {
    const dir = join(folders.downloads, folder);
    const path = join(dir, name);
    const { ids } = await command(page, 'add', { links: [origin.url(`/${asked}`)], dir });
    const [id] = ids;
    await expectStatus(page, name, 'completed');
    expect(await hashOfFile(path)).toBe(hashOf(FILE));
    expect(await command(page, 'verify', { id, checksum: hashOf(FILE) })).toMatchObject({ actual: hashOf(FILE) });
    const headers = { authorization: `Bearer ${api.token}` };
    const served = await fetch(new URL(`/api/v1/downloads/${id}/file`, api.url), { headers });
    expect(Buffer.from(await served.arrayBuffer()).equals(await readFile(path))).toBe(true);
    await command(page, 'openFile', { id });
    await expect.poll(() => readFile(log, 'utf8').catch(() => '')).toContain(path);
    await command(page, 'trashFiles', { ids });
    expect([path, join(trash, name)].map(existsSync)).toEqual([false, true]);
  }
});

test('started outside the checkout, the app keeps a log, and tells of a refused notification', async ({
  app: { electron, page },
  folders,
  serve,
}) => {
  const desktop = await watchDesktop(electron);
  const origin = await serve(serveFile(FILE));
  await command(page, 'add', { links: [origin.url('/file.bin')] });
  await expect.poll(desktop.notifications).toHaveLength(1);
  await desktop.failNotification();
  await expect(page.getByText('The system did not show a notification.')).toBeVisible();
  const log = await readFile(join(folders.profile, 'logs', 'sluice.log'), 'utf8');
  expect(log).toMatch(/started on Electron.*A notification was not shown: Not allowed/s);
});

test('the detailed log traces requests while it is switched on', async ({ app: { page }, folders, serve }) => {
  const origin = await serve(serveFile(FILE));
  const log = () => readFile(join(folders.profile, 'logs', 'sluice.log'), 'utf8');
  await command(page, 'add', { links: [origin.url('/quiet.bin')] });
  await expect.poll(log).toContain('completed: quiet.bin');
  expect(await log()).not.toContain('GET');
  await command(page, 'updateSettings', { verboseLog: true });
  await command(page, 'add', { links: [origin.url('/traced.bin?token=hush')] });
  await expect.poll(log).toMatch(/GET .* -> 206.*completed: traced\.bin/s);
  expect(await log()).not.toContain('hush');
});
