import { app } from 'electron';
import { t } from '../../common/language/translate.ts';
import type { Service } from '../service/service.ts';
import type { AppActions } from './app-actions.ts';
import { showNotification } from './notification.ts';

/**
 * Keeps the app running once its window is closed, if the setting says so. Electron cannot tell whether the desktop
 * shows a tray, so the first close during a download also tells of the way back that always works.
 */
export function stayInBackground(service: Service, actions: AppActions): void {
  let hasHinted = false;
  app.on('window-all-closed', () => {
    const { closeToTray, notifications } = service.settings();
    if (!closeToTray) return actions.quit();
    if (hasHinted || !notifications || service.totals().running === 0) return;
    hasHinted = true;
    const body = t`To bring the window back, use the tray icon or start Sluice again.`;
    showNotification({ title: t`Sluice is still downloading`, body, silent: true }, actions.show);
  });
  app.on('activate', actions.show);
}
