// Finds an Electron to run: the official binary, or a fallback where that cannot be downloaded.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buildFallback, FALLBACK_VERSION, fallbackExecutable } from './fallback-runtime.js';
import { isRoot, projectRoot, SetupError } from './project.js';
import { installerEnv } from './proxy-env.js';

const DOWNLOAD_TIMEOUT_MS = 10 * 60_000;
const officialPackage = join(projectRoot, 'node_modules', 'electron');
// Spares every run a download that will fail. It goes with node_modules, so `npm ci` tries again.
const downloadFailedMarker = join(projectRoot, 'node_modules', '.cache', 'sluice', 'electron-download-failed');

/** Chromium refuses to start its sandbox as root. */
export const electronFlags = isRoot ? ['--no-sandbox'] : [];

function installedOfficial() {
  const pathFile = join(officialPackage, 'path.txt');
  if (!existsSync(pathFile)) return undefined;
  const executable = join(officialPackage, 'dist', readFileSync(pathFile, 'utf8'));
  return existsSync(executable) ? executable : undefined;
}

/** Returns why it failed, or nothing. */
function downloadOfficial() {
  console.error('Downloading Electron...');
  // The installer requires an ES module, which Node 20.18 allows only with this flag.
  const flags = process.features.require_module ? [] : ['--experimental-require-module', '--no-warnings'];
  const { stderr } = spawnSync(process.execPath, [...flags, join(officialPackage, 'install.js')], {
    encoding: 'utf8',
    env: installerEnv(process.env),
    timeout: DOWNLOAD_TIMEOUT_MS,
  });
  return installedOfficial() ? undefined : (stderr?.match(/^\w*Error\b.*/m)?.[0] ?? 'no answer');
}

/** The path of an Electron executable, which is fetched first if need be. */
export async function electronExecutable() {
  const official = installedOfficial();
  if (official) return official;

  if (!existsSync(downloadFailedMarker)) {
    const failure = downloadOfficial();
    if (!failure) return installedOfficial();
    const reason = `The official Electron could not be downloaded (${failure}).`;
    if (process.platform !== 'linux' || process.arch !== 'x64') {
      throw new SetupError(`${reason} Check that github.com can be reached, or set HTTPS_PROXY or ELECTRON_MIRROR.`);
    }
    console.error(reason);
    mkdirSync(dirname(downloadFailedMarker), { recursive: true });
    writeFileSync(downloadFailedMarker, failure);
  }

  if (!existsSync(fallbackExecutable)) await buildFallback();
  return fallbackExecutable;
}

/** Says so when the runtime is the fallback. */
export function warnIfFallback(executable) {
  if (executable !== fallbackExecutable) return;
  console.error(
    `Using Electron ${FALLBACK_VERSION}, which no longer gets security fixes. "npm ci" makes the next run try the current one again.`,
  );
}
