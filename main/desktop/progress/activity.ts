import { type BrowserWindow, powerSaveBlocker } from 'electron';
import type { Service } from '../../service/service.ts';
import type { MainWindow } from '../main-window.ts';

// Electron's codes: below 0 hides the bar, and above 1 shows it without a value.
const NO_BAR = -1;
const UNKNOWN = 2;

export function showTaskbarProgress(service: Service, window: MainWindow): void {
  const shown = new WeakMap<BrowserWindow, number>();
  service.subscribe(() => {
    const { running, progress } = service.totals();
    const { current } = window;
    const value = running === 0 ? NO_BAR : progress === null ? UNKNOWN : Math.floor(progress * 100) / 100;
    if (!current || shown.get(current) === value) return;
    shown.set(current, value);
    current.setProgressBar(value);
  });
}

/** The screen may still turn off. A download that sits out an outage does not keep the system up. */
export function stayAwakeWhileTransferring(service: Service): void {
  let blocker: number | undefined;
  service.subscribe(() => {
    if (service.running().some(({ status }) => status !== 'waiting')) {
      blocker ??= powerSaveBlocker.start('prevent-app-suspension');
    } else if (blocker !== undefined) {
      powerSaveBlocker.stop(blocker);
      blocker = undefined;
    }
  });
}
