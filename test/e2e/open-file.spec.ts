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
