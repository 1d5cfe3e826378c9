import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** Where settings, the queue and accounts are kept. It is the folder that Electron would choose. */
export function profileDir(): string {
  const { SLUICE_HOME, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (SLUICE_HOME) return resolve(SLUICE_HOME);
  if (process.platform === 'win32') return join(APPDATA ?? join(homedir(), 'AppData', 'Roaming'), 'Sluice');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Sluice');
  return join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'Sluice');
}
