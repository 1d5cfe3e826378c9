import { expect } from './app.ts';
import { dropLink, expectStatus, test } from './fixtures.ts';
import { watchTray } from './tray-probe.ts';

test('the tray shows progress, and pauses and resumes everything', async ({ app: { electron, page }, file }) => {
  const tray = await watchTray(electron);
  await dropLink(page, file.server.url('/R&D.zip'));
  await expect
    .poll(tray.enabledItems)
    .toEqual([expect.stringMatching(/^R&&D\.zip · \d+% · .+\/s$/), 'Pause all', 'When done', 'Show Sluice', 'Quit']);
  const early = await tray.image();
  await expect.poll(tray.image).not.toBe(early);
  const later = await tray.image();

  await tray.choose('Pause all');
  await expectStatus(page, 'R&D.zip', 'paused');
  await expect.poll(tray.enabledItems).toEqual(['Resume all', 'When done', 'Show Sluice', 'Quit']);
  expect([early, later]).not.toContain(await tray.image());

  file.speedUp();
  await tray.choose('Resume all');
  await expectStatus(page, 'R&D.zip', 'completed');
  await expect.poll(tray.tooltip).toBe('Sluice: No active downloads');
});

test('the tray brings a closed window back, and quits', async ({ app, file }) => {
  const tray = await watchTray(app.electron);
  await dropLink(app.page, file.server.url('/disk.iso'));
  await expect.poll(tray.enabledItems).toContain('Pause all');
  await app.page.close();

  const [page] = await Promise.all([app.electron.waitForEvent('window'), tray.choose('Show Sluice')]);
  await expectStatus(page, 'disk.iso', 'active');

  await tray.choose('Quit');
  await expect.poll(() => app.process.exitCode).toBe(0);
});
