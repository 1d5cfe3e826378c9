import { app } from 'electron';
import { setAutostart } from './autostart-entry.ts';
import { HIDDEN, isHiddenFlag, loginItemArguments } from './login-arguments.ts';

/** macOS passes no arguments to a login item. */
export const wasStartedAtLogin = (): boolean =>
  process.argv.some(isHiddenFlag) || (process.platform === 'darwin' && app.getLoginItemSettings().wasOpenedAtLogin);

export async function setStartAtLogin(isOn: boolean, profileDir: string): Promise<void> {
  const args = [...(process.defaultApp ? [app.getAppPath()] : []), HIDDEN];
  if (process.platform !== 'linux') {
    return app.setLoginItemSettings({ openAtLogin: isOn, args: loginItemArguments(args, process.versions.electron) });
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
