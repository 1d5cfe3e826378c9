import { isDeepStrictEqual } from 'node:util';
import { app, type NativeImage, nativeImage, Tray } from 'electron';
import type { Service } from '../../service/service.ts';
import { whenDoneItems } from '../when-done/menu-item.ts';
import type { WhenDone } from '../when-done/when-done.ts';
import { mayBeOpen } from './menu-hold.ts';
import { type TrayActions, trayMenu } from './tray-menu.ts';
import { drawTrayPicture, type TrayPicture } from './tray-picture.ts';
import { type TrayState, trayState, trayTooltip } from './tray-state.ts';

/** Some panels redraw the whole menu at each change. */
const REFRESH_MS = 1000;
/** Windows cuts a tooltip here. */
const MAX_TOOLTIP_LENGTH = process.platform === 'win32' ? 127 : 1024;

function trayImage(picture: TrayPicture): NativeImage {
  // Linux panels scale the icon to fit; the others want 16 points.
  const [size, scaleFactor] = process.platform === 'linux' ? [48, 1] : [32, 2];
  return nativeImage.createFromBitmap(drawTrayPicture(picture, size), { width: size, height: size, scaleFactor });
}

/** Gives a function that draws its text again. */
export function showTray(service: Service, actions: TrayActions, whenDone: WhenDone): () => void {
  const tray = new Tray(trayImage({ kind: 'idle' }));
  // On macOS a click opens the menu.
  if (process.platform !== 'darwin') tray.on('click', actions.show);

  let replacedAt = 0;
  let onIcon: TrayState | undefined;
  let inMenu: TrayState | undefined;
  let timer: NodeJS.Timeout | undefined;

  function refreshSoon(): void {
    timer ??= setTimeout(refresh, REFRESH_MS);
  }

  function refreshMenu(state: TrayState): void {
    if (isDeepStrictEqual(state, inMenu)) return;
    const hasSameChoices = state.canPauseAll === inMenu?.canPauseAll && state.canResumeAll === inMenu.canResumeAll;
    const hasSameLength = state.lines.length === inMenu?.lines.length;
    if (hasSameChoices && hasSameLength && mayBeOpen(replacedAt)) {
      refreshSoon();
      return;
    }
    tray.setContextMenu(trayMenu(state, actions, whenDoneItems(whenDone)));
    replacedAt = performance.now();
    inMenu = state;
  }

  function refresh(): void {
    timer = undefined;
    const state = trayState(service.running(), service.totals());
    if (!isDeepStrictEqual(state.picture, onIcon?.picture)) tray.setImage(trayImage(state.picture));
    if (!isDeepStrictEqual(state, onIcon)) tray.setToolTip(trayTooltip(state, MAX_TOOLTIP_LENGTH));
    onIcon = state;
    refreshMenu(state);
  }

  refresh();
  whenDone.subscribe(() => {
    inMenu = undefined;
    if (!tray.isDestroyed()) refreshSoon();
  });
  // Driven by events, so that an idle app never wakes.
  const unsubscribe = service.subscribe(({ type }) => {
    if (type === 'changes') refreshSoon();
  });
  app.once('will-quit', () => {
    unsubscribe();
    clearTimeout(timer);
    tray.destroy();
  });
  return () => {
    inMenu = undefined;
    clearTimeout(timer);
    if (!tray.isDestroyed()) refresh();
  };
}
