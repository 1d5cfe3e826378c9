// Chromium's sandbox needs user namespaces or a setuid helper. Without both, Electron aborts as it starts.
import { readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isRoot } from './project.js';

const SETUID = 0o4000;
const PROFILE_PATH = '/etc/apparmor.d/sluice-checkout';

function kernelSetting(name) {
  try {
    return readFileSync(join('/proc/sys', name), 'utf8').trim();
  } catch {
    return undefined;
  }
}

function isSetuidRoot(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats?.uid === 0 && (stats.mode & SETUID) !== 0;
}

const shellQuoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

/** How to let the sandbox start, if this system may be blocking it. An AppArmor profile may already allow it. */
export function sandboxRemedy(executable, system = { isRoot, kernelSetting, isSetuidRoot }) {
  const helper = join(dirname(executable), 'chrome-sandbox');
  if (system.isRoot || system.isSetuidRoot(helper)) return undefined;
  if (system.kernelSetting('kernel/apparmor_restrict_unprivileged_userns') === '1') {
    const profile = `abi <abi/4.0>, profile sluice-checkout "${executable}" flags=(unconfined) { userns, }`;
    return [
      "This system, like Ubuntu 24.04, lets only approved programs start Chromium's sandbox. To approve this Electron:",
      `  echo ${shellQuoted(profile)} | sudo tee ${PROFILE_PATH}`,
      `  sudo apparmor_parser --replace ${PROFILE_PATH}`,
    ].join('\n');
  }
  const switches = ['kernel/unprivileged_userns_clone', 'user/max_user_namespaces'];
  if (!switches.some((name) => system.kernelSetting(name) === '0')) return undefined;
  return [
    "This system has user namespaces turned off, so Chromium's sandbox needs its setuid helper. To set that up:",
    `  sudo chown root ${shellQuoted(helper)} && sudo chmod 4755 ${shellQuoted(helper)}`,
  ].join('\n');
}

/** Prints the remedy if Electron dies as it does without a sandbox. */
export function explainSandboxAbort(child, remedy) {
  return child.once('exit', (_code, signal) => {
    if (remedy && ['SIGTRAP', 'SIGABRT', 'SIGILL'].includes(signal)) console.error(`\n${remedy}`);
  });
}
