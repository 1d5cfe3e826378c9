// Looks into the main process, and stands in for the user at system dialogs, which Playwright cannot reach.
import type { ElectronApplication, JSHandle } from '@playwright/test';

/**
 * Evaluates in a turn of its own. The inspector interrupts running code, and loses a result that is ready at once
 * if that code then collects garbage ("Resulting promise was garbage collected").
 */
export function inMain(target: ElectronApplication | JSHandle, work, argument?) {
  return target.evaluate(
    async (subject, [source, argument]) => {
      await new Promise((resolve) => setImmediate(resolve));
      return new Function(`return ${source}`)()(subject, argument);
    },
    [String(work), argument],
  );
}

/** One machine shows them, another refuses them, and the app then says so in its window. No test may depend on which. */
export const holdNotifications = (electron: ElectronApplication) =>
  inMain(electron, ({ Notification }) => {
    Notification.prototype.show = () => {};
  });

export async function watchDesktop(electron: ElectronApplication) {
  const seen = await electron.evaluateHandle(async ({ BrowserWindow, Notification, dialog, powerSaveBlocker }) => {
    await new Promise((resolve) => setImmediate(resolve));
    const seen = { questions: [], notifications: [], progress: [], blockers: [], powerSaveBlocker };
    dialog.showMessageBox = async (...args) => {
      const { message, buttons, cancelId } = args.at(-1);
      seen.questions.push(message);
      return { response: seen.button ? buttons.indexOf(seen.button) : cancelId };
    };
    dialog.showSaveDialog = async () => ({ canceled: !seen.path, filePath: seen.path ?? '' });
    dialog.showOpenDialog = async () => ({ canceled: !seen.path, filePaths: seen.path ? [seen.path] : [] });
    // The test machine has no notification server.
    Notification.isSupported = () => true;
    Notification.prototype.show = function () {
      seen.notifications.push(this);
    };
    const { setProgressBar } = BrowserWindow.prototype;
    BrowserWindow.prototype.setProgressBar = function (value) {
      seen.progress.push(value);
      setProgressBar.call(this, value);
    };
    const { start } = powerSaveBlocker;
    powerSaveBlocker.start = (type) => {
      seen.blockers.push(start.call(powerSaveBlocker, type));
      return seen.blockers.at(-1);
    };
    return seen;
  });
  return {
    answerWith: (answer: { button?: string; path?: string }) =>
      inMain(seen, (seen, { button, path }) => void Object.assign(seen, { button, path }), answer),
    questions: () => inMain(seen, ({ questions }) => questions),
    notifications: () => inMain(seen, (seen) => seen.notifications.map(({ title, body }) => `${title}: ${body}`)),
    clickNotification: () => inMain(seen, ({ notifications }) => notifications.at(-1).emit('click')),
    failNotification: () => inMain(seen, ({ notifications }) => notifications.at(-1).emit('failed', {}, 'Not allowed')),
    progress: () => inMain(seen, ({ progress }) => progress.at(-1)),
    isKeptAwake: () => inMain(seen, (seen) => seen.blockers.some((id) => seen.powerSaveBlocker.isStarted(id))),
  };
}

export const chooseFromMenu = (electron: ElectronApplication, label: string) =>
  inMain(
    electron,
    ({ Menu }, label) => {
      const items = Menu.getApplicationMenu().items.flatMap(({ submenu }) => submenu.items);
      items.find((item) => item.label === label).click();
    },
    label,
  );

export async function closeWindow(electron: ElectronApplication) {
  const closed = electron.windows()[0].waitForEvent('close');
  await inMain(electron, ({ BrowserWindow }) => void setImmediate(() => BrowserWindow.getAllWindows()[0].close()));
  await closed;
}
