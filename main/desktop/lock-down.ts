import { app, session } from 'electron';
import { isAppUrl } from './app-protocol.ts';

/** Confines every page to the app's own files. Downloads run in Node and are not affected. */
export function lockDown(): void {
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-frame-navigate', (event) => {
      const isReload = event.isMainFrame && event.url === contents.getURL();
      if (!isReload) event.preventDefault();
    });
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });

  const pages = session.defaultSession;
  // The player may fill the screen.
  pages.setPermissionRequestHandler((_contents, permission, answer) => answer(permission === 'fullscreen'));
  pages.setPermissionCheckHandler(() => false);
  pages.on('will-download', (event) => event.preventDefault());
  pages.webRequest.onBeforeRequest(({ url }, answer) => {
    answer({ cancel: !isAppUrl(url) && !url.startsWith('devtools://') });
  });

  // Chromium fetches a dictionary from Google for each language, even with spell checking off.
  pages.setSpellCheckerEnabled(false);
  pages.setSpellCheckerLanguages([]);
}
