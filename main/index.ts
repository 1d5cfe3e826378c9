import { app } from 'electron';
import { addLaunchLinks } from './desktop/add-launch-links.ts';
import { installAppMenu } from './desktop/app-menu.ts';
import { registerAppScheme, serveRenderer } from './desktop/app-protocol.ts';
import { stayInBackground } from './desktop/background.ts';
import { desktopHandlers } from './desktop/desktop-handlers.ts';
import { openDesktopService } from './desktop/desktop-service.ts';
import { answerCommands, sendEvent } from './desktop/ipc.ts';
import { lockDown } from './desktop/lock-down.ts';
import { MainWindow } from './desktop/main-window.ts';
import { closeBeforeQuit, stopWithError } from './desktop/quit.ts';
import { reloadOnRebuild } from './desktop/reload-on-rebuild.ts';
import { claimProfile, followLaunches } from './desktop/single-instance.ts';
import { showTray } from './desktop/tray/tray.ts';
import { profileDir } from './storage/profile-dir.ts';

async function start(): Promise<void> {
  const profile = profileDir();
  if (!claimProfile(profile)) return app.exit(0);

  registerAppScheme();
  await app.whenReady();
  lockDown();
  serveRenderer();
  installAppMenu();

  const opening = openDesktopService(profile);
  closeBeforeQuit(opening);
  const service = await opening;
  const window = new MainWindow();
  answerCommands(window, { ...service.handlers, ...desktopHandlers(service, window) });
  service.subscribe((event) => sendEvent(window, event));
  showTray(service, window);
  stayInBackground(service, window);
  reloadOnRebuild(window);

  followLaunches(profile, async (requests) => {
    window.show();
    for (const request of requests) await addLaunchLinks(service, request);
  });
}

// Not awaited: Electron becomes ready only after this module has finished loading.
start().catch((error: unknown) => stopWithError('Sluice cannot start', error));
