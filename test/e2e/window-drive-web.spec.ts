import { mkdirSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { findProgram } from '../../scripts/system-packages.js';
import { startCli } from '../support/cli.ts';
import { startGoogle } from '../support/google/stand-in.ts';
import { TOKEN } from '../support/serve.ts';
import { waitFor } from '../support/wait-for.ts';
import { button, expect, test } from './window.ts';

test('in a browser, signing in is a link to follow', async ({ folders }) => {
  mkdirSync(folders.profile);
  const google = await startGoogle([{ id: 'trip', name: 'Trip', type: 'folder', parent: 'root' }]);
  const env = { SLUICE_GOOGLE_ORIGIN: google.env.SLUICE_GOOGLE_ORIGIN, SLUICE_TOKEN: TOKEN };
  const server = startCli(['serve', '--port', '0', '--dir', folders.downloads], { home: folders.profile, env });
  let output = '';
  server.child.stdout.on('data', (text) => {
    output += text;
  });
  const executablePath = findProgram('chromium');
  const browser = await chromium.launch({
    args: ['--disable-background-networking', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
    ...(executablePath ? { executablePath } : { channel: 'chrome' }),
  });
  try {
    const page = await browser.newPage();
    await page.goto(await waitFor('the address', () => /http:\/\/127\.0\.0\.1:\d+/.exec(output)?.[0]));
    await page.getByLabel('Token').fill(TOKEN);
    await button(page, 'Log in').click();
    await button(page, 'Drive').click();
    await page.getByLabel('Client ID').fill(google.env.GOOGLE_CLIENT_ID);
    await page.getByLabel('Client secret').fill(google.env.GOOGLE_CLIENT_SECRET);
    await page.keyboard.press('Enter');
    await button(page, 'Sign in with Google').click();
    await expect(page.getByRole('dialog')).toContainText('sluice login google');
    await page.getByRole('link', { name: 'Open Google’s sign-in page' }).click();
    await expect(page.getByRole('checkbox', { name: 'Trip' })).toBeVisible();
  } finally {
    await browser.close();
    await server.stop('SIGTERM');
    await google.close();
  }
});
