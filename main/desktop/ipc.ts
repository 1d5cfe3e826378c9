import { type IpcMainInvokeEvent, ipcMain } from 'electron';
import { type Handlers, type IpcCommandName, ipcCommands, type SluiceEvent } from '../../common/contract.ts';
import { SluiceError, toOutcome } from '../../common/errors.ts';
import { COMMAND_CHANNEL, EVENT_CHANNEL } from '../../common/ipc-channels.ts';
import { msg } from '../../common/message.ts';
import { runCommand } from '../../common/run-command.ts';
import { isAppUrl } from './app-protocol.ts';
import type { MainWindow } from './main-window.ts';

const isCommandName = (name: unknown): name is IpcCommandName =>
  typeof name === 'string' && Object.hasOwn(ipcCommands, name);

function isFromOurPage({ sender, senderFrame }: IpcMainInvokeEvent, window: MainWindow): boolean {
  return sender === window.contents && senderFrame?.parent === null && isAppUrl(senderFrame.url);
}

export function answerCommands(window: MainWindow, handlers: Handlers<IpcCommandName>): void {
  ipcMain.handle(COMMAND_CHANNEL, (event, name: unknown, input: unknown) =>
    toOutcome(() => {
      if (!isFromOurPage(event, window)) {
        throw new SluiceError('access-denied', msg`Only the Sluice window may send commands.`);
      }
      if (!isCommandName(name)) throw new SluiceError('invalid-input', msg`There is no such command.`);
      return runCommand(handlers, name, input);
    }),
  );
}

export function sendEvent(window: MainWindow, event: SluiceEvent): void {
  const { contents } = window;
  if (contents && !contents.isCrashed()) contents.send(EVENT_CHANNEL, event);
}

/** React subscribes in effects, which have run by the first idle moment after it has drawn. */
const UNTIL_LISTENING = `new Promise((resolve) => {
  const root = document.getElementById('root');
  if (root.firstChild) requestIdleCallback(() => resolve(), { timeout: 200 });
  else new MutationObserver((_, observer) => {
    observer.disconnect();
    requestIdleCallback(() => resolve(), { timeout: 200 });
  }).observe(root, { childList: true });
})`;

/** For events that no snapshot repeats, and that a page still loading would miss. */
export async function sendWhenListening(
  window: MainWindow,
  event: SluiceEvent,
  { isGesture = false } = {},
): Promise<void> {
  // Electron holds the script until the page has loaded. It fails only if the page goes away meanwhile.
  await window.contents?.executeJavaScript(UNTIL_LISTENING, isGesture).catch(() => {});
  sendEvent(window, event);
}
