import { Notification } from 'electron';
import { APP_ICON } from './bundled-files.ts';
import { writeLog } from './log.ts';

const MOST_KEPT = 20;
/** A collected notification no longer reports clicks. */
const kept: Notification[] = [];

/** Linux's notification servers read the body as markup, in which a file's name could make a link. */
const literal = (text: string): string =>
  process.platform === 'linux' ? text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;') : text;

/** `onFailed` is called when the system refuses it, as macOS does for an unsigned app. */
export function showNotification(
  content: { title: string; body: string; silent?: boolean },
  onClick: () => void,
  onFailed?: () => void,
): void {
  if (!Notification.isSupported()) return;
  const notification = new Notification({ ...content, body: literal(content.body), icon: APP_ICON });
  if (kept.push(notification) > MOST_KEPT) kept.shift();
  notification.on('click', onClick);
  notification.on('failed', (_event, reason) => {
    writeLog('warn', `A notification was not shown: ${reason}`);
    onFailed?.();
  });
  notification.show();
}
