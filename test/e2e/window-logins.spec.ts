import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeCertificate } from '../support/certificates.ts';
import { demandsDigest } from '../support/faults/logins.ts';
import { serveFile } from '../support/reply.ts';
import { SMALL_FILE } from '../support/samples.ts';
import { startServer } from '../support/server.ts';
import { command } from './app.ts';
import { button, expect, rowNamed, rowsWith, test } from './window.ts';

test('signing in continues the downloads of a site, and the settings list and remove the login', async ({
  page,
  serve,
}) => {
  const server = await serve(demandsDigest(serveFile(SMALL_FILE), { algorithm: 'SHA-512-256' }));
  await command(page, 'add', { links: [server.url('/a.bin'), server.url('/b.bin')] });
  await expect(rowsWith(page, 'failed')).toHaveCount(2);
  await button(rowNamed(page, 'a.bin'), 'Sign in…').click();
  const dialog = page.getByRole('dialog');
  await dialog.getByLabel('User name').fill('ann');
  await dialog.getByLabel('Password').fill('typo');
  await dialog.getByLabel('Remember this login').check();
  await button(dialog, 'Sign in').click();
  await expect(dialog.getByRole('alert')).toContainText('refused that user name and password');
  await page.keyboard.type('hush');
  await page.keyboard.press('Enter');
  await expect(rowsWith(page, 'completed')).toHaveCount(2);

  await button(page, 'Settings').click();
  await page.getByRole('tab', { name: 'Logins' }).click();
  const buffer = Buffer.from('.a.test\tTRUE\t/\tFALSE\t0\tin\t1\n');
  await dialog
    .locator('[data-state=active] input[type=file]')
    .setInputFiles({ name: 'cookies.txt', mimeType: 'text/plain', buffer });
  const items = dialog.getByRole('list', { name: 'Logins' }).getByRole('listitem');
  await expect(items).toContainText(['ann', '1 cookie for 1 site']);
  await button(dialog, 'Add a client certificate…').click();
  await button(page.getByRole('dialog', { name: 'Add a client certificate' }), 'Cancel').click();
  await items.first().getByRole('button').click();
  await expect(items).toHaveText([/cookies\.txt/]);
});

// Electron's TLS library is not Node's, and words its errors differently.
for (const maxVersion of ['TLSv1.2', 'TLSv1.3']) {
  test(`a client certificate is asked for and used, in ${maxVersion}`, async ({ page, folders }) => {
    const [tls, client] = [makeCertificate(folders.root), makeCertificate(folders.root)];
    const bundle = join(folders.root, 'client.p12');
    execFileSync('openssl', [
      'pkcs12',
      '-export',
      '-in',
      client.certFile,
      '-inkey',
      client.keyFile,
      '-passout',
      'pass:hush',
      '-out',
      bundle,
    ]);
    const demands = { ...tls, ca: readFileSync(client.caFile), requestCert: true, maxVersion };
    const server = await startServer(serveFile(SMALL_FILE), { tls: demands });
    try {
      await command(page, 'updateSettings', { extraCaFile: tls.caFile });
      await command(page, 'add', { links: [server.url()] });
      await expect(rowsWith(page, 'failed')).toContainText('wants a client certificate');
      await button(page, 'Add certificate…').click();
      const dialog = page.getByRole('dialog');
      await dialog.locator('input[type=file]').first().setInputFiles(bundle);
      await button(dialog, 'Add').click();
      await expect(dialog.getByRole('alert')).toContainText('passphrase');
      await dialog.getByLabel('Passphrase').fill('hush');
      await button(dialog, 'Add').click();
      await expect(rowsWith(page, 'completed')).toHaveCount(1);
    } finally {
      await server.close();
    }
  });
}
