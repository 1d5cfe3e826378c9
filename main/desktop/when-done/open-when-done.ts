import { app, powerSaveBlocker } from 'electron';
import { toOutcome } from '../../../common/errors.ts';
import { type Message, msg } from '../../../common/message.ts';
import type { Service } from '../../service/service.ts';
import type { InternetMarks } from '../files/internet-mark.ts';
import { sendEvent } from '../ipc.ts';
import { writeLog } from '../log.ts';
import type { MainWindow } from '../main-window.ts';
import { type PowerAction, requestPower } from './power.ts';
import { WhenDone } from './when-done.ts';

/** Connects "when done" to the service, the window and the system. */
export function openWhenDone(service: Service, window: MainWindow, marks: InternetMarks): WhenDone {
  function report(message: Message): void {
    writeLog('warn', message.message);
    service.notify(message);
    window.show();
  }

  async function askSystem(action: PowerAction): Promise<void> {
    const reason = await requestPower(action);
    if (reason === undefined) return;
    report(
      action === 'sleep'
        ? msg`The computer did not go to sleep. ${reason}`
        : msg`The computer did not shut down. ${reason}`,
    );
  }

  const whenDone = new WhenDone({
    totals: () => service.totals(),
    alwaysQuits: () => service.settings().quitWhenDone,
    async save() {
      await marks.settled;
      const saved = await toOutcome(() => service.save());
      if (!saved.ok) report(msg`Sluice keeps running, so that nothing is lost. ${saved.error}`);
      return saved.ok;
    },
    carryOut: (action) => (action === 'quit' ? app.quit() : void askSystem(action)),
  });
  let blocker: number | undefined;
  /** An idle computer would otherwise fall asleep by itself before the chosen action. */
  function stayAwakeUntilDue(): void {
    const { action, dueAt } = whenDone.state;
    if (dueAt !== null || (action !== 'nothing' && service.totals().followUps)) {
      blocker ??= powerSaveBlocker.start('prevent-app-suspension');
    } else if (blocker !== undefined) {
      powerSaveBlocker.stop(blocker);
      blocker = undefined;
    }
  }
  service.subscribe(stayAwakeUntilDue);
  whenDone.subscribe((payload) => {
    stayAwakeUntilDue();
    sendEvent(window, { type: 'whenDone', payload });
    // A desktop may have no tray and no notifications, so only the window is sure to offer Cancel.
    if (payload.dueAt !== null) window.show();
  });
  return whenDone;
}
