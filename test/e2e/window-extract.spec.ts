import { join } from 'node:path';
import { describeTree, makeTree, run, serveFolder } from '../extract/archives.ts';
import { expectAccessible } from './axe.ts';
import { button, drop, expect, rowNamed, test } from './window.ts';

test('extracts an archive from its menu with a password, and the next by the setting', async ({
  page,
  folders,
  serve,
}, info) => {
  const site = info.outputPath();
  const tree = makeTree(site);
  run(tree, 'zip', '-ry', '-P', 's3cret', join(site, 'photos.zip'), '.');
  run(tree, 'tar', '-czf', join(site, 'source.tar.gz'), '.');
  const server = await serve(serveFolder(site));

  await drop(page, { 'text/plain': server.url('/photos.zip') });
  const row = rowNamed(page, 'photos.zip');
  await expect(row).toHaveAttribute('data-status', 'completed');
  await row.click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Extract' }).click();
  for (const [problem, password] of [
    ['The archive needs a password.', 'wrong'],
    ['The password is wrong', 's3cret'],
  ]) {
    await expect(row).toContainText(problem);
    await button(row, 'Enter password…').click();
    await page.getByLabel('Password', { exact: true }).fill(password);
    await expectAccessible(page);
    await page.keyboard.press('Enter');
  }
  await expect(row.getByRole('progressbar')).toHaveText('Extracted');
  expect(describeTree(join(folders.downloads, 'photos'))).toEqual(describeTree(tree));

  await button(page, 'Settings').click();
  await page.getByRole('tab', { name: 'Afterwards' }).click();
  await page.getByRole('switch', { name: 'Extract archives' }).click();
  await expect(page.getByRole('switch', { name: 'Extract archives' })).toBeChecked();
  await page.keyboard.press('Escape');
  await drop(page, { 'text/plain': server.url('/source.tar.gz') });
  await expect(rowNamed(page, 'source.tar.gz').getByRole('progressbar')).toHaveText('Extracted');
  expect(describeTree(join(folders.downloads, 'source'))).toEqual(describeTree(tree));
});
