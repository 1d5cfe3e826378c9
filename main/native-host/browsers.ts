// Where each browser keeps its data, and where it looks for the manifests of native hosts.
import { existsSync } from 'node:fs';
import { delimiter, isAbsolute, join } from 'node:path';

export interface System {
  platform: string;
  home: string;
  env: NodeJS.ProcessEnv;
}

export interface FoundBrowser {
  name: string;
  family: 'chromium' | 'firefox';
  /** A folder, or on Windows a registry key. */
  place: string;
}

interface KnownBrowser {
  name: string;
  family?: 'firefox';
  programs: string[];
  macApp: string;
  /** Under ~/.config, ~/Library/Application Support, and the application data folder. */
  data: [linux: string, mac: string, windows: string];
  /** Under HKCU\Software. Several browsers read another's key. */
  vendorKey: string;
}

const CHROME_KEY = 'Google\\Chrome';

const KNOWN: KnownBrowser[] = [
  {
    name: 'Chrome',
    programs: ['google-chrome', 'google-chrome-stable'],
    macApp: 'Google Chrome',
    data: ['google-chrome', 'Google/Chrome', 'Google/Chrome'],
    vendorKey: CHROME_KEY,
  },
  {
    name: 'Chrome Beta',
    programs: ['google-chrome-beta'],
    macApp: 'Google Chrome Beta',
    data: ['google-chrome-beta', 'Google/Chrome Beta', 'Google/Chrome Beta'],
    vendorKey: CHROME_KEY,
  },
  {
    name: 'Chromium',
    programs: ['chromium', 'chromium-browser'],
    macApp: 'Chromium',
    data: ['chromium', 'Chromium', 'Chromium'],
    vendorKey: 'Chromium',
  },
  {
    name: 'Edge',
    programs: ['microsoft-edge', 'microsoft-edge-stable'],
    macApp: 'Microsoft Edge',
    data: ['microsoft-edge', 'Microsoft Edge', 'Microsoft/Edge'],
    vendorKey: 'Microsoft\\Edge',
  },
  {
    name: 'Brave',
    programs: ['brave-browser', 'brave'],
    macApp: 'Brave Browser',
    // On macOS it reads Chrome's manifests.
    data: ['BraveSoftware/Brave-Browser', 'Google/Chrome', 'BraveSoftware/Brave-Browser'],
    vendorKey: CHROME_KEY,
  },
  {
    name: 'Vivaldi',
    programs: ['vivaldi', 'vivaldi-stable'],
    macApp: 'Vivaldi',
    data: ['vivaldi', 'Vivaldi', 'Vivaldi'],
    vendorKey: CHROME_KEY,
  },
  {
    name: 'Firefox',
    family: 'firefox',
    programs: ['firefox', 'firefox-esr'],
    macApp: 'Firefox',
    data: ['mozilla', 'Mozilla', 'Mozilla/Firefox'],
    vendorKey: 'Mozilla',
  },
];

/** Gives the place for its manifest if the browser is installed, even if it has never run. */
function placeOf({ family, programs, macApp, data, vendorKey }: KnownBrowser, system: System): string | false {
  const { platform, home, env } = system;
  const isAnyThere = (dirs: (string | undefined)[], names: string[]): boolean =>
    dirs.some((dir) => dir && names.some((name) => existsSync(join(dir, name))));
  if (platform === 'win32') {
    const isFound = isAnyThere([env.LOCALAPPDATA, env.APPDATA], [data[2]]);
    return isFound && `HKCU\\Software\\${vendorKey}\\NativeMessagingHosts`;
  }
  if (platform === 'darwin') {
    const isFound = isAnyThere(['/Applications', join(home, 'Applications')], [`${macApp}.app`]);
    return isFound && join(home, 'Library', 'Application Support', data[1], 'NativeMessagingHosts');
  }
  const { XDG_CONFIG_HOME: config = '', PATH = '' } = env;
  const dataDir = join(isAbsolute(config) ? config : join(home, '.config'), data[0]);
  const isFound = existsSync(dataDir) || isAnyThere(PATH.split(delimiter), programs);
  if (family !== 'firefox') return isFound && join(dataDir, 'NativeMessagingHosts');
  return (isFound || existsSync(join(home, '.mozilla'))) && join(home, '.mozilla', 'native-messaging-hosts');
}

export const findBrowsers = (system: System): FoundBrowser[] =>
  KNOWN.flatMap((browser) => {
    const place = placeOf(browser, system);
    return place ? { name: browser.name, family: browser.family ?? 'chromium', place } : [];
  });
