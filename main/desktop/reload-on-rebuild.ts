import type { MainWindow } from './main-window.ts';

/** Only `npm run dev` starts the app with a message channel, so this does nothing otherwise. */
export function reloadOnRebuild(window: MainWindow): void {
  process.on('message', (message) => {
    if (message === 'reload-window') window.contents?.reloadIgnoringCache();
  });
}
