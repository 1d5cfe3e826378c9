import { app, dialog } from 'electron';
import { toOutcome, toProblem } from '../../common/errors.ts';
import { translate } from '../../common/language/translate.ts';
import type { Message } from '../../common/message.ts';
import { closeWithin } from '../service/close-within.ts';
import { writeLog } from './log.ts';
import { chooseLanguage, hasChosenLanguage } from './preferences/language.ts';

/** A drive that has stopped answering must not keep the app, or a shutdown, waiting for ever. */
const QUIT_DEADLINE_MS = 20_000;

/** Holds every kind of quit until progress is on disk, or the deadline has passed. */
export function closeBeforeQuit(close: () => Promise<void>): void {
  let isClosing = false;
  // After the windows have gone, so that no command reaches a closed service.
  app.on('will-quit', async (event) => {
    event.preventDefault();
    if (isClosing) return;
    isClosing = true;
    // A launch from here on starts its own app, as this one can no longer show a window.
    app.releaseSingleInstanceLock();
    const closed = await toOutcome(() => closeWithin(QUIT_DEADLINE_MS, close));
    if (!closed.ok) {
      console.error(closed.error.message);
      writeLog('error', closed.error.message);
    }
    app.exit(closed.ok ? 0 : 1);
  });
  // Ctrl-C under npm delivers two signals, and Chromium's own handler dies of the second. Node takes a signal
  // back only for its first listener, and electron-store's when-exit has already added one that kills.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.removeAllListeners(signal).on(signal, () => app.quit());
  }
}

export async function stopWithError(headline: Message, error: unknown): Promise<void> {
  const problem = toProblem(error);
  console.error(problem.message);
  writeLog('error', `${headline.message}: ${problem.message}`);
  app.releaseSingleInstanceLock();
  await app.whenReady();
  // The settings may be what could not be read.
  if (!hasChosenLanguage()) await chooseLanguage('system');
  await dialog.showMessageBox({
    type: 'error',
    title: 'Sluice',
    message: translate(headline),
    detail: translate(problem),
  });
  app.exit(1);
}
