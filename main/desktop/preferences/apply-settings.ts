import { nativeTheme } from 'electron';
import { toOutcome } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import type { Service } from '../../service/service.ts';
import type { ClipboardWatcher } from '../clipboard/clipboard-watcher.ts';
import { setStartAtLogin } from './start-at-login.ts';

/** The settings that change something outside the service. The others are read when they matter. */
export function applySettings(service: Service, clipboard: ClipboardWatcher, profileDir: string): void {
  // Only a change is applied, so that a start does not undo what the user chose in the system's own settings.
  let startsAtLogin = service.settings().startAtLogin;
  let loginChanges = Promise.resolve();

  async function applyLogin(): Promise<void> {
    const wanted = service.settings().startAtLogin;
    if (wanted === startsAtLogin) return;
    try {
      await setStartAtLogin(wanted, profileDir);
      startsAtLogin = wanted;
    } catch (error) {
      service.notify(
        wanted
          ? msg`Start at login could not be turned on: ${(error as Error).message}`
          : msg`Start at login could not be turned off: ${(error as Error).message}`,
      );
      await toOutcome(() => service.handlers.updateSettings({ startAtLogin: startsAtLogin }));
    }
  }

  function apply(): void {
    const { theme, watchClipboard } = service.settings();
    if (nativeTheme.themeSource !== theme) nativeTheme.themeSource = theme;
    clipboard.setWatching(watchClipboard);
    loginChanges = loginChanges.then(applyLogin);
  }

  apply();
  service.subscribe(({ type }) => type === 'settings' && apply());
}
