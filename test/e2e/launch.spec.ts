import { spawnSync } from 'node:child_process';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { projectRoot } from '../../scripts/project.js';
import { hashOfFile } from '../support/content.ts';
import { appEnvironment, command, expect } from './app.ts';
import { expectStatus, test } from './fixtures.ts';

test('links among the arguments start, and a bad one gets a notice', async ({ launch, file, folders }) => {
  file.speedUp();
  const { page } = await launch(['--dir', 'isos', 'gopher://127.0.0.1/a', file.server.url('/disk.iso')]);
  await expectStatus(page, 'disk.iso', 'completed');
  await expect(page.getByText('Link 1 on the command line could not be added')).toBeVisible();
  expect(await hashOfFile(join(folders.root, 'isos', 'disk.iso'))).toBe(file.sha256);
});

test('a second launch hands over its links, with --dir from its own folder', async ({
  app,
  launchAgain,
  file,
  folders,
}) => {
  file.speedUp();
  const elsewhere = join(folders.root, 'else where');
  await mkdir(elsewhere);
  expect(await launchAgain([file.server.url('/disk.iso'), '--dir', 'équipe'], elsewhere)).toBe(0);

  await expectStatus(app.page, 'disk.iso', 'completed');
  expect(await hashOfFile(join(elsewhere, 'équipe', 'disk.iso'))).toBe(file.sha256);
  expect(app.electron.windows()).toHaveLength(1);
});

test('a second launch hands over a thousand links', async ({ app, launchAgain, file }) => {
  const links = Array.from({ length: 1000 }, (_, index) => file.server.url(`/a/long/way/down/part-${index}.rar`));
  expect(await launchAgain(links)).toBe(0);
  await expect.poll(async () => (await command(app.page, 'snapshot', {})).downloads.length).toBe(1000);
});

test('another profile gets an app of its own', async ({ app, launch, file, folders }) => {
  folders.profile = join(folders.root, 'other-profile');
  const other = await launch([file.server.url('/disk.iso')]);
  await expectStatus(other.page, 'disk.iso', 'active');
  expect((await command(app.page, 'snapshot', {})).downloads).toEqual([]);
});

test('npm start without a display names the command line', ({ folders }) => {
  test.skip(process.platform !== 'linux', 'Only Linux can lack a display.');
  const env = { ...appEnvironment(folders), DISPLAY: '', WAYLAND_DISPLAY: '' };
  const { status, stderr } = spawnSync('npm', ['start'], { cwd: projectRoot, env, encoding: 'utf8' });
  expect(status).toBe(1);
  expect(stderr).toMatch(/no display.*sluice get/);
});
