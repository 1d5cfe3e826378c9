import { BrowserWindow, nativeTheme, type WebContents } from 'electron';
import { PAGE_URL } from './app-protocol.ts';
import { APP_ICON, PRELOAD_SCRIPT } from './bundled-files.ts';
import { MIN_SIZE } from './window-place/fit.ts';
import type { PlaceStore } from './window-place/place-store.ts';

/** The one window. Closing destroys it, so that a hidden page costs no memory; `show` makes another. */
export class MainWindow {
  #window: BrowserWindow | null = null;
  readonly #place: PlaceStore;

  constructor(place: PlaceStore) {
    this.#place = place;
  }

  get current(): BrowserWindow | null {
    return this.#window && !this.#window.isDestroyed() ? this.#window : null;
  }

  get contents(): WebContents | null {
    const contents = this.current?.webContents;
    return contents && !contents.isDestroyed() ? contents : null;
  }

  show(): void {
    const window = this.current;
    if (!window) {
      this.#window = createWindow(this.#place);
      return;
    }
    if (window.webContents.isCrashed()) window.reload();
    if (window.isMinimized()) window.restore();
    window.show();
  }
}

/** A page that dies sooner than this would only die again. */
const STABLE_AFTER_MS = 10_000;

function reloadAfterCrash(contents: WebContents): void {
  let lastCrashAt = Number.NEGATIVE_INFINITY;
  contents.on('render-process-gone', (_event, { reason }) => {
    const wasStable = performance.now() - lastCrashAt > STABLE_AFTER_MS;
    lastCrashAt = performance.now();
    if (reason === 'clean-exit' || !wasStable) return;
    // Chromium is still tearing the old process down during this event.
    setImmediate(() => contents.isDestroyed() || contents.reload());
  });
}

function createWindow(place: PlaceStore): BrowserWindow {
  const { bounds, isMaximized } = place.load();
  const window = new BrowserWindow({
    title: 'Sluice',
    icon: APP_ICON,
    ...bounds,
    minWidth: MIN_SIZE.width,
    minHeight: MIN_SIZE.height,
    // On Linux the bar keeps the desktop's colours, whatever the theme. Alt shows it.
    autoHideMenuBar: true,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#16191b' : '#ffffff',
    webPreferences: {
      preload: PRELOAD_SCRIPT,
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  if (isMaximized) window.maximize();
  place.follow(window);
  reloadAfterCrash(window.webContents);
  // It rejects when the window is closed or reloaded while loading, which is no fault.
  window.loadURL(PAGE_URL).catch(() => {});
  return window;
}
