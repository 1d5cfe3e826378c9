import { app } from 'electron';
import { addLaunchLinks } from './desktop/add-launch-links.ts';
import { installAppMenu } from './desktop/app-menu.ts';
import { registerAppScheme, serveRenderer } from './desktop/app-protocol.ts';
import { stayInBackground } from './desktop/background.ts';
import { desktopHandlers } from './desktop/desktop-handlers.ts';
import { openDesktopService } from './desktop/desktop-service.ts';
import { answerCommands, sendEvent } from './desktop/ipc.ts';
import { type LaunchRequest, readLaunchRequest } from './desktop/launch-request.ts';
import { lockDown } from './desktop/lock-down.ts';
import { MainWindow } from './desktop/main-window.ts';
import { closeBeforeQuit, refuseToStart } from './desktop/quit.ts';
import { reloadOnRebuild } from './desktop/reload-on-rebuild.ts';
import { claimProfile, onSecondLaunch } from './desktop/single-instance.ts';
import { showTray } from './desktop/tray/tray.ts';
import { profileDir } from './storage/profile-dir.ts';

async function start(): Promise<void> {
  const profile = profileDir();
  const request = readLaunchRequest({
    args: process.argv.slice(1),
    cwd: process.cwd(),
    namesAppFolder: Boolean(process.defaultApp),
  });
  if (!claimProfile(profile, request)) return app.exit(0);

  // Launches that arrive before the service is open wait for it.
  const waiting: LaunchRequest[] = [request];
  let onLaunch = (next: LaunchRequest): unknown => waiting.push(next);
  onSecondLaunch((next) => onLaunch(next));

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

  onLaunch = (next) => {
    window.show();
    return addLaunchLinks(service, next);
  };
  waiting.forEach(onLaunch);
}

// Not awaited: Electron becomes ready only after this module has finished loading.
start().catch(refuseToStart);
