import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { KiB, MiB } from '../../common/limits.ts';
import { hashOfFile } from '../support/content.ts';
import { expect } from './app.ts';
import { dropLink, expectStatus, receivedOf, rowOf, test } from './fixtures.ts';
import { watchTray } from './tray-probe.ts';

test('drop a link, pause, quit, relaunch and resume to the right file', async ({ launch, file, folders }) => {
  const first = await launch();
  const tray = await watchTray(first.electron);
  await dropLink(first.page, file.server.url('/disk.iso'));

  const row = rowOf(first.page, 'disk.iso');
  await expect(row).toContainText(/[KM]iB\/s/);
  await expect(row.getByRole('progressbar')).toHaveAttribute('aria-valuenow', /^[1-9]/);
  await expect.poll(tray.tooltip).toMatch(/^Sluice: 1 downloading.*\ndisk\.iso · \d+% · [\d.]+ [KM]iB\/s$/);
  await expect.poll(() => file.server.peakOpen).toBeGreaterThan(1);

  await row.getByRole('button', { name: 'Pause' }).click();
  await expectStatus(first.page, 'disk.iso', 'paused');
  await expect.poll(tray.tooltip).toBe('Sluice: 1 download paused');
  await expect.poll(() => file.server.open).toBe(0);
  const kept = await receivedOf(first.page, 'disk.iso');
  await first.quit();
  expect(await readdir(folders.downloads)).not.toContain('disk.iso');

  file.speedUp();
  const asked = file.server.requests.length;
  const { page } = await launch();
  await expectStatus(page, 'disk.iso', 'paused');
  expect(await receivedOf(page, 'disk.iso')).toBe(kept);
  expect(file.server.requests).toHaveLength(asked);

  await rowOf(page, 'disk.iso').getByRole('button', { name: 'Resume' }).click();
  await expectStatus(page, 'disk.iso', 'completed');
  // A byte that the first run surely had, beyond the sample that a resume reads to compare files.
  const had = 32 * KiB;
  const ranges = file.server.requests.slice(asked).map(({ range }) => range ?? { start: 0, end: file.size });
  expect(ranges.filter(({ start, end }) => start <= had && had < end)).toEqual([]);
  expect(await readdir(folders.downloads)).toEqual(['disk.iso']);
  expect(await hashOfFile(join(folders.downloads, 'disk.iso'))).toBe(file.sha256);
});

test('cancelling removes the partial data, and retrying gets the file', async ({ app: { page }, file, folders }) => {
  await dropLink(page, file.server.url('/unwanted.zip'));
  await expect.poll(() => receivedOf(page, 'unwanted.zip')).toBeGreaterThan(MiB / 4);
  expect(await readdir(folders.downloads)).toContain('unwanted.zip.part');

  await rowOf(page, 'unwanted.zip').getByRole('button', { name: 'Cancel' }).click();
  await page.getByRole('alertdialog').getByRole('button', { name: 'Cancel download' }).click();
  await expectStatus(page, 'unwanted.zip', 'cancelled');
  await expect.poll(() => readdir(folders.downloads)).toEqual([]);
  await expect.poll(() => file.server.open).toBe(0);

  file.speedUp();
  await rowOf(page, 'unwanted.zip').getByRole('button', { name: 'Retry' }).click();
  await expectStatus(page, 'unwanted.zip', 'completed');
  expect(await hashOfFile(join(folders.downloads, 'unwanted.zip'))).toBe(file.sha256);
});
