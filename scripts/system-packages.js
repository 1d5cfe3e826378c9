// Installs the Debian packages that are missing, or says which command does, on macOS too.
import { spawnSync } from 'node:child_process';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { isRoot, SetupError } from './project.js';

const SYSTEM_DIRS = ['/usr/sbin', '/sbin'];
const MACOS_CHROME = '/Applications/Google Chrome.app';
const MACOS_FIREFOX = '/Applications/Firefox.app/Contents/MacOS/firefox';
const DEBIAN_LOCALES = '/usr/lib/chromium/locales';
const SERVICE_POLICY = '/usr/sbin/policy-rc.d';

export function findProgram(name) {
  const dirs = [...(process.env.PATH ?? '').split(delimiter), ...SYSTEM_DIRS];
  return dirs.map((dir) => join(dir, name)).find((path) => existsSync(path));
}

export const findFirefox = () =>
  findProgram('firefox-esr') ?? findProgram('firefox') ?? [MACOS_FIREFOX].find(existsSync);

function hasLibrary(name) {
  const ldconfig = findProgram('ldconfig');
  // Without a library index there is no telling, so let Electron try.
  return !ldconfig || spawnSync(ldconfig, ['-p'], { encoding: 'utf8' }).stdout.includes(`${name} `);
}

// A need without a `brewPackage` does not arise on macOS.
const program = (name, debianPackage = name, brewPackage = undefined) => ({
  debianPackage,
  brewPackage,
  isPresent: () => Boolean(findProgram(name)),
});
const library = (name, debianPackage, renamedTo) => ({ debianPackage, renamedTo, isPresent: () => hasLibrary(name) });

export const UNZIP = program('unzip');
export const XVFB = program('Xvfb', 'xvfb');
export const ELECTRON_LIBRARIES = [
  library('libgtk-3.so.0', 'libgtk-3-0', 'libgtk-3-0t64'),
  library('libasound.so.2', 'libasound2', 'libasound2t64'),
  library('libnss3.so', 'libnss3'),
  library('libgbm.so.1', 'libgbm1'),
];
export const TEST_SERVERS = [
  program('nginx', 'nginx-light', 'nginx'),
  program('vsftpd', 'vsftpd', 'vsftpd'),
  program('apache2', 'apache2-bin'),
  program('rclone', 'rclone', 'rclone'),
  program('python3', 'python3', 'python'),
  program('sshd', 'openssh-server'),
  program('ssh-agent', 'openssh-client'),
  library('libnss_wrapper.so', 'libnss-wrapper'),
  program('tinyproxy', 'tinyproxy-bin', 'tinyproxy'),
  program('microsocks', 'microsocks', 'microsocks'),
  program('openssl', 'openssl', 'openssl'),
  program('aria2c', 'aria2', 'aria2'),
];

export const KEYRING = [program('dbus-daemon'), program('gnome-keyring-daemon', 'gnome-keyring')];

export const VIDEO_TOOLS = [program('ffmpeg', 'ffmpeg', 'ffmpeg'), program('yt-dlp', 'yt-dlp', 'yt-dlp')];

export const ARCHIVE_TOOLS = [
  // Debian 12 names it 7zz, and Debian 13 7z.
  { ...program('7zz', '7zip', 'sevenzip'), isPresent: () => Boolean(findProgram('7zz') ?? findProgram('7z')) },
  program('unar', 'unar', 'unar'),
  program('zip'),
  program('xz', 'xz-utils', 'xz'),
  program('bzip2'),
  program('zstd', 'zstd', 'zstd'),
];

export const SEVEN_ZIP = program('7za', 'p7zip-full');
export const FAKEROOT = program('fakeroot');
export const CHROMIUM = {
  debianPackage: 'chromium',
  brewPackage: 'google-chrome',
  isPresent: () => Boolean(findProgram('chromium') ?? findProgram('google-chrome')) || existsSync(MACOS_CHROME),
};
/** Debian's Chromium speaks only English without it, so it is missing wherever Chromium is still to be installed. */
export const CHROMIUM_LANGUAGES = {
  debianPackage: 'chromium-l10n',
  isPresent: () => CHROMIUM.isPresent() && (!existsSync(DEBIAN_LOCALES) || existsSync(join(DEBIAN_LOCALES, 'de.pak'))),
};
export const FIREFOX = {
  debianPackage: 'firefox-esr',
  brewPackage: 'firefox',
  isPresent: () => Boolean(findFirefox()),
};
export const TEST_NEEDS = [
  ...ELECTRON_LIBRARIES,
  XVFB,
  UNZIP,
  CHROMIUM,
  CHROMIUM_LANGUAGES,
  FIREFOX,
  ...KEYRING,
  ...TEST_SERVERS,
  ...VIDEO_TOOLS,
  ...ARCHIVE_TOOLS,
];
export const BENCH_PEERS = [
  program('axel', 'axel', 'axel'),
  program('wget', 'wget', 'wget'),
  program('curl'),
  program('time'),
];
export const BENCH_LINK = [
  program('tc', 'iproute2'),
  program('ping', 'iputils-ping'),
  program('vde_switch', 'vde-switch'),
  program('wirefilter', 'vde-wirefilter'),
];

/** Debian 13 and Ubuntu 24.04 renamed some libraries. */
function packageName({ debianPackage, renamedTo }) {
  const isRenamed = renamedTo && spawnSync('apt-cache', ['show', renamedTo]).status === 0;
  return isRenamed ? renamedTo : debianPackage;
}

function aptGet(...args) {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  const options = ['-qq', '-o', 'DPkg::Lock::Timeout=300'];
  return spawnSync('apt-get', [...options, ...args], { env, stdio: ['ignore', 'ignore', 'inherit'] }).status === 0;
}

/** Debian starts a server as soon as it is installed, unless a policy script refuses. */
function withoutStartingServices(work) {
  if (existsSync(SERVICE_POLICY)) return work();
  writeFileSync(SERVICE_POLICY, '#!/bin/sh\nexit 101\n', { mode: 0o755 });
  try {
    return work();
  } finally {
    rmSync(SERVICE_POLICY);
  }
}

function install(missing) {
  aptGet('update');
  const names = missing.map(packageName);
  console.error(`Installing system packages: ${names.join(' ')}`);
  withoutStartingServices(() => aptGet('install', '-y', '--no-install-recommends', ...names));
  // Or they would take their ports at the next boot.
  if (names.includes('nginx-light')) spawnSync('update-rc.d', ['nginx', 'disable']);
  if (names.includes('openssh-server')) spawnSync('update-rc.d', ['ssh', 'disable']);
  if (names.includes('vsftpd')) spawnSync('update-rc.d', ['vsftpd', 'disable']);
}

function requireBrewPackages(needs) {
  const names = needs.filter((need) => need.brewPackage && !need.isPresent()).map((need) => need.brewPackage);
  if (names.length === 0) return;
  throw new SetupError(
    `Some programs are missing. With Homebrew, this installs them:\n  brew install ${names.join(' ')}`,
  );
}

export function ensurePackages(needs, platform = process.platform) {
  if (platform === 'darwin') requireBrewPackages(needs);
  if (platform !== 'linux') return;
  const findMissing = () => needs.filter((need) => !need.isPresent());
  let missing = findMissing();
  if (missing.length > 0 && isRoot && findProgram('apt-get')) {
    install(missing);
    missing = findMissing();
  }
  if (missing.length === 0) return;
  const command = `sudo apt-get install --no-install-recommends ${missing.map(packageName).join(' ')}`;
  throw new SetupError(`Some system packages are missing. On Debian or Ubuntu, this installs them:\n  ${command}`);
}
