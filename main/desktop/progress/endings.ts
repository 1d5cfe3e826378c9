import { app } from 'electron';
import { msg } from '../../../common/message.ts';
import type { Service } from '../../service/service.ts';
import type { InternetMarks } from '../files/internet-mark.ts';
import type { MainWindow } from '../main-window.ts';
import { showNotification } from '../notification.ts';
import type { WhenDone } from '../when-done/when-done.ts';
import { batchText } from './batch-text.ts';
import { BatchTracker } from './batch-tracker.ts';

/** What follows the end of downloads: the mark on each file, one notification, and what was chosen for when done. */
export function followEndings(service: Service, window: MainWindow, marks: InternetMarks, whenDone: WhenDone): void {
  const tracker = new BatchTracker(performance.timeOrigin);
  let hasExplained = false;
  function askForAttention(): void {
    app.dock?.bounce();
    if (!app.dock && !window.current?.isFocused()) window.current?.flashFrame(true);
    if (hasExplained) return;
    hasExplained = true;
    service.notify(msg`The system did not show a notification. Allow them for Sluice, or turn them off in Settings.`);
  }
  service.subscribe((event) => {
    if (event.type === 'settings') whenDone.update();
    if (event.type !== 'changes') return;
    const { completed, batch, isDone } = tracker.take(event.payload);
    const { notifications } = service.settings();
    for (const download of completed) marks.add(download);
    if (batch && notifications) showNotification(batchText(batch), () => window.show(), askForAttention);
    whenDone.update(isDone);
  });
}
