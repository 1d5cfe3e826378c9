import { app } from 'electron';
import { msg } from '../../common/message.ts';
import type { Service } from '../service/service.ts';
import { profileDir } from '../storage/profile-dir.ts';
import { addLaunchLinks } from './add-launch-links.ts';
import { appActions } from './app-actions.ts';
import { installAppMenu } from './app-menu.ts';
import { registerAppScheme, serveRenderer } from './app-protocol.ts';
import { stayInBackground } from './background.ts';
import { connectBrowsers } from './browser/browsers.ts';
import { offerCopiedLinks } from './clipboard/offer-links.ts';
import { DesktopApi } from './desktop-api.ts';
import { desktopHandlers } from './desktop-handlers.ts';
import { openDesktopService } from './desktop-service.ts';
import { InternetMarks } from './files/internet-mark.ts';
import { answerCommands, sendEvent } from './ipc.ts';
import { lockDown } from './lock-down.ts';
import { logEvents, startLog } from './log.ts';
import { MainWindow } from './main-window.ts';
import { applySettings } from './preferences/apply-settings.ts';
import { chooseLanguage, followLanguage } from './preferences/language.ts';
import { wasStartedAtLogin } from './preferences/start-at-login.ts';
import { showTaskbarProgress, stayAwakeWhileTransferring } from './progress/activity.ts';
import { followEndings } from './progress/endings.ts';
import { closeBeforeQuit, stopWithError } from './quit.ts';
import { reloadOnRebuild } from './reload-on-rebuild.ts';
import { claimProfile, followLaunches } from './single-instance.ts';
import { claimSluiceLinks, offerLinks } from './sluice-links.ts';
import { showTray } from './tray/tray.ts';
import { openWhenDone } from './when-done/open-when-done.ts';
import { PlaceStore } from './window-place/place-store.ts';

/** Gives nothing if this process is not to be the app. */
async function start(): Promise<{ service: Service; window: MainWindow } | undefined> {
  if (process.argv.includes('--version')) return void process.stdout.write(`${app.getVersion()}\n`, () => app.exit(0));
  const profile = profileDir();
  if (!claimProfile(profile)) return void app.exit(0);

  startLog(profile);
  // Windows shows notifications only for the ID that the installer registered.
  if (process.platform === 'win32') app.setAppUserModelId('app.sluice.desktop');
  registerAppScheme();
  await app.whenReady();
  lockDown();

  const opening = openDesktopService(profile);
  serveRenderer(opening);
  const marks = new InternetMarks((message) => service.notify(message));
  closeBeforeQuit(async () => {
    await opening;
    await browsers.close();
    await api.close();
    await service.close().finally(() => marks.settled);
  });
  const service = await opening;
  await chooseLanguage(service.settings().language);
  const api = new DesktopApi(service, profile);
  const window = new MainWindow(new PlaceStore(profile));
  const whenDone = openWhenDone(service, window, marks);
  const actions = appActions(service, window, profile);
  const clipboard = offerCopiedLinks(service, window);
  const browsers = connectBrowsers(service, window, profile);
  const desktop = desktopHandlers({ service, window, clipboard, marks, api, browsers, whenDone });
  answerCommands(window, { ...service.handlers, ...desktop });
  service.subscribe((event) => sendEvent(window, event));
  logEvents(service);
  applySettings(service, clipboard, profile);
  followLanguage(service, [installAppMenu(actions, whenDone), showTray(service, actions, whenDone)]);
  showTaskbarProgress(service, window);
  stayAwakeWhileTransferring(service);
  followEndings(service, window, marks, whenDone);
  stayInBackground(service, actions);
  reloadOnRebuild(window);

  followLaunches(profile, async (requests, isFirst) => {
    const staysInTray = isFirst && requests.length === 0 && service.settings().closeToTray && wasStartedAtLogin();
    if (!staysInTray) window.show();
    for (const request of requests) {
      await (request.offers ? offerLinks(service, window, request.offers) : addLaunchLinks(service, request));
    }
  });
  return { service, window };
}

// Not awaited: Electron becomes ready only after this module has finished loading.
const started = start().catch((error: unknown) => stopWithError(msg`Sluice cannot start`, error));
claimSluiceLinks((links) => void started.then((parts) => parts && offerLinks(parts.service, parts.window, links)));
