import { app } from 'electron';
import { setAutostart } from './autostart-entry.ts';

const HIDDEN = '--hidden';

/** macOS passes no arguments to a login item. */
export const wasStartedAtLogin = (): boolean =>
  process.argv.includes(HIDDEN) || (process.platform === 'darwin' && app.getLoginItemSettings().wasOpenedAtLogin);

export async function setStartAtLogin(isOn: boolean, profileDir: string): Promise<void> {
  const args = [...(process.defaultApp ? [app.getAppPath()] : []), HIDDEN];
  if (process.platform !== 'linux') {
    // Windows joins the arguments as they are.
    return app.setLoginItemSettings({ openAtLogin: isOn, args: args.map((argument) => `"${argument}"`) });
  }
  const command = [
    ...(process.env.SLUICE_HOME ? ['env', `SLUICE_HOME=${profileDir}`] : []),
    // An AppImage runs from a folder that is gone by the next login.
    process.env.APPIMAGE ?? process.execPath,
    ...process.argv.filter((argument) => argument === '--no-sandbox').slice(0, 1),
    ...args,
  ];
  await setAutostart(isOn ? command : null);
}
