import { app, Menu } from 'electron';
import type { AppActions } from './app-actions.ts';
import { APP_ICON } from './bundled-files.ts';
import { menuTemplate } from './menu-template.ts';

export function installAppMenu(actions: AppActions): void {
  app.setAboutPanelOptions({ applicationName: 'Sluice', applicationVersion: app.getVersion(), iconPath: APP_ICON });
  const template = menuTemplate(actions, { isMac: process.platform === 'darwin', isPackaged: app.isPackaged });
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
