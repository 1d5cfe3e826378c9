import { app } from 'electron';
import type { MenuAction } from '../../common/contract.ts';
import { toOutcome } from '../../common/errors.ts';
import { t } from '../../common/language/translate.ts';
import { count } from '../../common/message.ts';
import type { Service } from '../service/service.ts';
import { confirm } from './dialogs.ts';
import { openWithSystem } from './files/open-with-system.ts';
import { saveLinks } from './files/save-links.ts';
import { sendWhenListening } from './ipc.ts';
import { logPath } from './log.ts';
import type { MainWindow } from './main-window.ts';

/** What the application menu and the tray can do. */
export interface AppActions {
  show(): void;
  inWindow(action: MenuAction): void;
  exportQueue(): void;
  pauseAll(): void;
  resumeAll(): void;
  showLog(): void;
  quit(): void;
}

export function appActions(service: Service, window: MainWindow, profileDir: string): AppActions {
  const reporting = (work: () => unknown) => async (): Promise<void> => {
    const outcome = await toOutcome(work);
    if (outcome.ok) return;
    service.notify(outcome.error);
    window.show();
  };

  async function mayInterrupt(verb: 'Pause' | 'Quit'): Promise<boolean> {
    const { length } = service.running().filter(({ status, resumable }) => status === 'active' && resumable === false);
    if (length === 0) return true;
    return confirm(window, {
      message: verb === 'Pause' ? t`Pause and lose some progress?` : t`Quit and lose some progress?`,
      detail: t`${count(length, 'download')} cannot resume and will start again from the beginning.`,
      accept: verb === 'Pause' ? t`Pause anyway` : t`Quit anyway`,
      decline: t`Keep going`,
    });
  }

  return {
    show: () => window.show(),
    inWindow(action) {
      window.show();
      // Chromium shows the import's file picker only after a gesture, which choosing from the menu is.
      void sendWhenListening(window, { type: 'menu', payload: action }, { isGesture: true });
    },
    exportQueue: reporting(() => saveLinks(service, window)),
    pauseAll: reporting(async () => (await mayInterrupt('Pause')) && service.handlers.pauseAll({})),
    resumeAll: reporting(() => service.handlers.resumeAll({})),
    showLog: reporting(() => openWithSystem(logPath(profileDir))),
    quit: reporting(async () => ((await mayInterrupt('Quit')) ? app.quit() : window.show())),
  };
}
