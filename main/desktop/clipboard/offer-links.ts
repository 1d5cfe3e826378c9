import { app, clipboard } from 'electron';
import { t } from '../../../common/language/translate.ts';
import { count } from '../../../common/message.ts';
import type { Service } from '../../service/service.ts';
import { sendWhenListening } from '../ipc.ts';
import type { MainWindow } from '../main-window.ts';
import { showNotification } from '../notification.ts';
import { ClipboardWatcher } from './clipboard-watcher.ts';

/** Copied links go to the window as an offer. A closed window stays closed, and gets the latest when it opens. */
export function offerCopiedLinks(service: Service, window: MainWindow): ClipboardWatcher {
  let waiting: string | undefined;

  function deliver(): void {
    if (waiting === undefined || !window.current) return;
    void sendWhenListening(window, { type: 'offer', payload: { text: waiting } });
    waiting = undefined;
  }

  const watcher = new ClipboardWatcher(clipboard, (links) => {
    waiting = links.join('\n');
    deliver();
    if (window.current || !service.settings().notifications) return;
    const title = t`${count(links.length, 'link')} copied`;
    showNotification({ title, body: t`Click to review in Sluice.`, silent: true }, () => window.show());
  });

  app.on('browser-window-created', (_event, created) => {
    created.webContents.once('did-finish-load', deliver);
    created.on('focus', () => watcher.setFocus(true));
    created.on('blur', () => watcher.setFocus(false)).on('closed', () => watcher.setFocus(false));
  });
  app.once('will-quit', () => watcher.setWatching(false));
  return watcher;
}
