import { existsSync } from 'node:fs';
import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { command, expect } from './app.ts';
import { expectStatus, rowOf, test } from './fixtures.ts';

test('Open and Show in folder hand the right paths to the desktop', async ({ launch, file, folders }) => {
  test.skip(process.platform !== 'linux', 'It stands in for xdg-open.');
  const bin = join(folders.root, 'bin');
  const log = join(folders.root, 'opened');
  await mkdir(bin);
  await writeFile(join(bin, 'xdg-open'), `#!/bin/sh\nrealpath "$1" > '${log}'\n`, { mode: 0o755 });
  const lastOpened = async () => (await readFile(log, 'utf8').catch(() => '')).trim();

  const env = { PATH: `${bin}:${process.env.PATH}` };
  const { page } = await launch([file.server.url('/disk.iso')], env);
  await expectStatus(page, 'disk.iso', 'active');
  const [{ id }] = (await command(page, 'snapshot', {})).downloads;
  await expect(command(page, 'openFile', { id })).rejects.toThrow('once it has finished');

  file.speedUp();
  const path = join(folders.downloads, 'disk.iso');
  await rowOf(page, 'disk.iso').getByRole('button', { name: 'Show in folder' }).click();
  await expect.poll(lastOpened).toBe(folders.downloads);
  await command(page, 'openFile', { id });
  await expect.poll(lastOpened).toBe(path);

  await rm(path);
  await rowOf(page, 'disk.iso').getByRole('button', { name: 'Open', exact: true }).click();
  await expect(page.getByText('disk.iso has been moved or deleted')).toBeVisible();
});

test('the app goes on while a viewer stays open, and says when no program opens a file', async ({
  launch,
  file,
  folders,
}) => {
  test.skip(process.platform !== 'linux', 'It stands in for xdg-open.');
  const [bin, viewing] = ['bin', 'viewing'].map((name) => join(folders.root, name));
  await mkdir(bin);
  // Without GNOME or KDE, xdg-open becomes the viewer. This one lasts until its mark is removed.
  const script = `case "$1" in *.xyz) exit 3;; esac\n: > '${viewing}'\nwhile [ -e '${viewing}' ]; do sleep 0.1; done`;
  await writeFile(join(bin, 'xdg-open'), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  file.speedUp();
  const links = ['/talk.pdf', '/odd.xyz'].map((path) => file.server.url(path));
  const env = { PATH: `${bin}:${process.env.PATH}` };
  const app = await launch(links, env);
  const open = async (name) => {
    await expectStatus(app.page, name, 'completed');
    await rowOf(app.page, name).getByRole('button', { name: 'Open', exact: true }).click();
  };

  await open('talk.pdf');
  await expect.poll(() => existsSync(viewing)).toBe(true);
  await open('odd.xyz');
  await expect(app.page.getByText(/No program could open .?odd\.xyz/)).toBeVisible();

  // The viewer must not have inherited the profile's lock.
  await app.signal('SIGTERM');
  await expectStatus((await launch([], env)).page, 'talk.pdf', 'completed');
  await rm(viewing);
});
