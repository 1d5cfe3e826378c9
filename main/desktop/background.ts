import { app, Notification } from 'electron';
import type { Service } from '../service/service.ts';
import { APP_ICON } from './bundled-files.ts';
import type { MainWindow } from './main-window.ts';

/**
 * Keeps the app running once its window is closed. Electron cannot tell whether the desktop shows a tray,
 * so the first close during a download also tells of the way back that always works.
 */
export function stayInBackground(service: Service, window: MainWindow): void {
  // Held here, since a collected notification no longer reports clicks.
  let hint: Notification | undefined;
  app.on('window-all-closed', () => {
    if (hint || service.totals().running === 0 || !Notification.isSupported()) return;
    hint = new Notification({
      title: 'Sluice is still downloading',
      body: 'To bring the window back, use the tray icon or start Sluice again.',
      icon: APP_ICON,
      silent: true,
    });
    hint.on('click', () => window.show());
    hint.show();
  });
  app.on('activate', () => window.show());
}
