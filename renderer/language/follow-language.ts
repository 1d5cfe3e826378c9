import { current } from '../../common/language/current.ts';
import { openDialog, useDialog } from '../state/dialog-store.ts';
import { useService } from '../state/service-store.ts';
import { pageLanguage, SETTING_COPY } from './load-language.ts';

/** Has the settings open again after the reload. */
const WAS_IN_SETTINGS = 'was-in-settings';

/** Reloads the page when the setting asks for another language. */
export function followLanguage(): void {
  if (sessionStorage.getItem(WAS_IN_SETTINGS) !== null) openDialog({ kind: 'settings', startsAtLanguage: true });
  sessionStorage.removeItem(WAS_IN_SETTINGS);

  let known = window.sluice ? undefined : (localStorage.getItem(SETTING_COPY) ?? 'system');
  useService.subscribe(({ settings }) => {
    if (!settings) return;
    known ??= settings.language;
    if (settings.language === known) return;
    known = settings.language;
    if (!window.sluice) {
      localStorage.setItem(SETTING_COPY, known);
      if (pageLanguage(known) === current.language) return;
    }
    if (useDialog.getState().kind === 'settings') sessionStorage.setItem(WAS_IN_SETTINGS, '');
    location.reload();
  });
}
