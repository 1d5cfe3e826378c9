import { MiB } from '../../common/limits.ts';
import { hashOf, seededContent } from '../support/content.ts';
import { serveFile, wholeReply } from '../support/reply.ts';
import { command } from './app.ts';
import { expectAccessible } from './axe.ts';
import { button, expect, rowNamed, rowsWith, test } from './window.ts';

const content = seededContent(24 * MiB);

async function openDetails(page, name) {
  await rowNamed(page, name).getByText(name.split('.')[0]).first().click();
  await page.keyboard.press('ControlOrMeta+i');
  return page.getByRole('complementary', { name: 'Details' });
}

test('follows a download live, changes its limits, then verifies and repeats it', async ({ app, page, serve }) => {
  const server = await serve(serveFile(content));
  const checksum = `sha256:${hashOf(content)}`;
  const request = { links: [server.url('/disk.iso')], mirrors: [server.url('/mirror.iso')], checksum };
  const { ids } = await command(page, 'add', { ...request, speedLimit: MiB / 4 });
  const pane = await openDetails(page, 'disk.iso');

  await expect(
    pane
      .getByRole('img', { name: /of the file/ })
      .locator('[data-cell=live]')
      .first(),
  ).toBeVisible();
  await expect(pane.getByRole('img', { name: /Recent speed, at most .* KiB/ })).toBeVisible();
  await expect(pane).toContainText(/mirror\.iso.*ResumesYes/);
  await expectAccessible(page);

  await pane.getByLabel('Most connections').fill('2');
  await page.keyboard.press('Enter');
  await expect.poll(() => command(page, 'details', { id: ids[0] })).toMatchObject({ connectionCeiling: 2 });
  await pane.getByLabel('Top speed').fill('');
  await page.keyboard.press('Enter');
  await expect(pane).toContainText('Matches your sha256');

  await pane.getByLabel('Compare with').fill('md5:short');
  await button(pane, 'Verify').click();
  await expect(pane.getByRole('alert')).toContainText('32 hexadecimal digits');
  await pane.getByLabel('Compare with').fill('0'.repeat(32));
  await button(pane, 'Verify').click();
  await expect(pane).toContainText('Does not match your md5');
  await expectAccessible(page);

  await button(pane, 'Copy link').click();
  await expect.poll(() => app.electron.evaluate(({ clipboard }) => clipboard.readText())).toContain(request.links[0]);
  await button(pane, 'Download again').click();
  await expect(rowsWith(page, 'completed')).toHaveCount(2);
  await button(pane, 'Close details').click();
  await expect(pane).toBeHidden();
});

test('replaces a link that no longer works, and logs what the new server cannot do', async ({ page, serve }) => {
  const gone = await serve(() => ({ status: 410 }));
  const withoutRanges = await serve(() =>
    wholeReply(seededContent(2 * MiB), { rate: MiB, headers: { 'accept-ranges': 'none' } }),
  );
  await command(page, 'add', { links: [gone.url('/report.bin')] });
  await expect(rowsWith(page, 'failed')).toHaveCount(1);
  const pane = await openDetails(page, 'report.bin');

  await button(pane, 'Replace link…').click();
  await page.getByLabel('New link').fill(withoutRanges.url('/report.bin'));
  await expectAccessible(page);
  await button(page, 'Continue').click();
  await expect(rowsWith(page, 'completed')).toHaveCount(1);
  await expect(pane).toContainText(withoutRanges.url('/report.bin'));
  await expect(pane).toContainText('The server cannot resume this file');
});
