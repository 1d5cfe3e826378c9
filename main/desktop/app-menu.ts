import { app, Menu } from 'electron';
import type { AppActions } from './app-actions.ts';
import { APP_ICON } from './bundled-files.ts';
import { menuTemplate } from './menu-template.ts';
import { whenDoneItems } from './when-done/menu-item.ts';
import type { WhenDone } from './when-done/when-done.ts';

/** Gives a function that draws its text again. */
export function installAppMenu(actions: AppActions, whenDone: WhenDone): () => void {
  app.setAboutPanelOptions({ applicationName: 'Sluice', applicationVersion: app.getVersion(), iconPath: APP_ICON });
  const platform = { isMac: process.platform === 'darwin', isPackaged: app.isPackaged };
  const install = (): void =>
    Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate(actions, platform, whenDoneItems(whenDone))));
  install();
  whenDone.subscribe(install);
  return install;
}
