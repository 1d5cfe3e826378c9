// Debian's Chromium and Firefox with the built extension. Playwright cannot drive a stock Firefox, so Puppeteer drives both.
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import puppeteer, { type Browser } from 'puppeteer-core';
import { CHROMIUM_EXTENSION_ID, FIREFOX_EXTENSION_ID } from '../../common/extension.ts';
import { isRoot, projectRoot } from '../../scripts/project.js';
import { findFirefox, findProgram } from '../../scripts/system-packages.js';
import { appEnvironment, type Folders } from '../e2e/app.ts';
import { startServer } from '../support/server.ts';

export type BrowserName = 'Chromium' | 'Firefox';

export interface RunningBrowser {
  browser: Browser;
  /** Of the extension's pages. */
  origin: string;
  close(): Promise<void>;
}

const FIREFOX_UUID = '5d0c6a52-0000-4000-8000-736c75696365';

export async function launchChromium(folders: Folders, builds: string, env = {}): Promise<RunningBrowser> {
  // The usual place, where the app registers its host.
  const userDataDir = join(folders.root, 'config', 'chromium');
  await mkdir(join(userDataDir, 'Default'), { recursive: true });
  const preferences = { download: { default_directory: folders.downloads } };
  await writeFile(join(userDataDir, 'Default', 'Preferences'), JSON.stringify(preferences));
  const browser = await puppeteer.launch({
    executablePath: findProgram('chromium') ?? findProgram('google-chrome'),
    userDataDir,
    env: { ...appEnvironment(folders), ...env },
    enableExtensions: true,
    args: [
      `--load-extension=${join(builds, 'extension')}`,
      '--disable-component-update',
      '--no-proxy-server',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
      ...(isRoot ? ['--no-sandbox'] : []),
    ],
  });
  const origin = `chrome-extension://${CHROMIUM_EXTENSION_ID}`;
  await browser.waitForTarget((target) => target.url().startsWith(origin));
  return { browser, origin, close: () => browser.close() };
}

async function launchFirefox(folders: Folders, builds: string): Promise<RunningBrowser> {
  // Whatever the settings below miss ends here. Firefox uses no proxy for this computer.
  const proxy = await startServer(() => ({ status: 403 }));
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath: findFirefox(),
    env: { ...appEnvironment(folders), MOZ_REMOTE_ALLOW_SYSTEM_ACCESS: '1' },
    extraPrefsFirefox: {
      'extensions.webextensions.uuids': JSON.stringify({ [FIREFOX_EXTENSION_ID]: FIREFOX_UUID }),
      'browser.download.folderList': 2,
      'browser.download.dir': folders.downloads,
      'browser.download.alwaysOpenPanel': false,
      'network.proxy.type': 1,
      'network.proxy.http': '127.0.0.1',
      'network.proxy.http_port': proxy.port,
      'network.proxy.ssl': '127.0.0.1',
      'network.proxy.ssl_port': proxy.port,
      'network.proxy.failover_direct': false,
      'network.proxy.allow_bypass': false,
      'network.dns.forceResolve': '127.0.0.1',
      'network.trr.mode': 5,
      'network.captive-portal-service.enabled': false,
      'network.connectivity-service.enabled': false,
      'datareporting.healthreport.uploadEnabled': false,
      'dom.push.connection.enabled': false,
    },
  });
  await browser.installExtension(join(builds, 'extension-firefox'));
  return { browser, origin: `moz-extension://${FIREFOX_UUID}`, close: () => browser.close().finally(proxy.close) };
}

/** `builds` holds the extension's two folders. */
export const launchBrowser = (name: BrowserName, folders: Folders, builds = join(projectRoot, 'dist')) =>
  (name === 'Firefox' ? launchFirefox : launchChromium)(folders, builds);
