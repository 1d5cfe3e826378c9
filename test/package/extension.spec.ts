import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { NATIVE_HOST_NAME } from '../../common/extension.ts';
import { VERSION } from '../../common/version.ts';
import { electronFlags } from '../../scripts/electron-runtime.js';
import { projectRoot } from '../../scripts/project.js';
import { appEnvironment, expect, test } from '../e2e/app.ts';
import { BIG, sendBig, stallingFirst } from '../extension/samples.ts';
import { startUser, stopStartedApp } from '../extension/user.ts';

const RELEASE = join(projectRoot, 'release');

test('each zip has the manifest for its browser', () => {
  const backgroundOf = (browser) => {
    const files = unzipSync(readFileSync(join(RELEASE, `sluice-extension-${VERSION}-${browser}.zip`)));
    expect(Object.keys(files)).toEqual(expect.arrayContaining(['background.js', 'icons/16.png']));
    return Object.keys(JSON.parse(strFromU8(files['manifest.json'])).background);
  };
  expect(['chromium', 'firefox'].map(backgroundOf)).toEqual([['service_worker'], ['scripts']]);
});

test("a click in Chromium, with the package's extension, starts the packaged app and downloads there", async ({
  folders,
}) => {
  const home = join(RELEASE, 'linux-unpacked');
  const app = spawn(join(home, 'sluice-desktop'), [...electronFlags, '--hidden'], {
    env: appEnvironment(folders),
    stdio: 'ignore',
  });
  const manifest = join(folders.root, 'config/chromium/NativeMessagingHosts', `${NATIVE_HOST_NAME}.json`);
  try {
    await expect.poll(() => existsSync(manifest)).toBe(true);
  } finally {
    app.kill('SIGTERM');
  }
  await expect.poll(() => app.exitCode ?? app.signalCode).not.toBeNull();
  const user = await startUser('Chromium', folders, join(home, 'resources'));
  try {
    user.paths['/packaged.bin'] = stallingFirst(sendBig());
    await user.clickLink('/packaged.bin');
    await user.expectTaken('packaged.bin', BIG);
  } finally {
    await user.close();
    await stopStartedApp(folders);
  }
});
