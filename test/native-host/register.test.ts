import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { CHROMIUM_EXTENSION_ID, CHROMIUM_EXTENSION_KEY, FIREFOX_EXTENSION_ID } from '../../common/extension.ts';
import { registerHost } from '../../main/native-host/register.ts';

test("the Chromium ID is the one that the extension's key gives", () => {
  const hash = createHash('sha256').update(CHROMIUM_EXTENSION_KEY, 'base64').digest('hex').slice(0, 32);
  expect(hash.replace(/./g, (digit) => 'abcdefghijklmnop'[Number.parseInt(digit, 16)])).toBe(CHROMIUM_EXTENSION_ID);
});

test.runIf(process.platform !== 'win32')('browsers that are found get a manifest, written once', async () => {
  const home = mkdtempSync(join(tmpdir(), 'sluice-home-'));
  onTestFinished(() => rmSync(home, { recursive: true }));
  for (const dir of ['bin', '.mozilla', '.config/vivaldi']) mkdirSync(join(home, dir), { recursive: true });
  for (const file of ['bin/chromium', '.config/vivaldi/NativeMessagingHosts']) writeFileSync(join(home, file), '');
  const profile = join(home, `it's "$a" profile`);
  const command = ['/bin/sh', '-c', 'echo noise; printf %s "$SLUICE_HOME" >&3'];
  const register = () => registerHost(command, profile, { platform: 'linux', home, env: { PATH: join(home, 'bin') } });

  expect(await register()).toEqual([
    { name: 'Chromium' },
    { name: 'Vivaldi', failure: expect.stringContaining('NativeMessagingHosts') },
    { name: 'Firefox' },
  ]);
  const files = ['.config/chromium/NativeMessagingHosts', '.mozilla/native-messaging-hosts'].map((dir) =>
    join(home, dir, 'app.sluice.desktop.json'),
  );
  const [chromium, firefox] = files.map((file) => JSON.parse(readFileSync(file, 'utf8')));
  expect(chromium.allowed_origins).toEqual([`chrome-extension://${CHROMIUM_EXTENSION_ID}/`]);
  expect(firefox.allowed_extensions).toEqual([FIREFOX_EXTENSION_ID]);
  expect(spawnSync(chromium.path, { encoding: 'utf8' }).stdout).toBe(profile);

  const inodes = () => [...files, chromium.path].map((file) => statSync(file).ino);
  const before = inodes();
  await register();
  expect(inodes()).toEqual(before);
});
