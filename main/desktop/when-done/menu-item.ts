import type { MenuItemConstructorOptions as Item } from 'electron';
import { t } from '../../../common/language/translate.ts';
import { DONE_ACTIONS, type DoneAction } from '../../../common/when-done.ts';
import type { WhenDone } from './when-done.ts';

/** For the tray and the application menu, which are built again when the choice changes. */
export function whenDoneItems(whenDone: WhenDone): Item[] {
  const { action: chosen, dueAt } = whenDone.state;
  const labels: Record<DoneAction, string> = {
    nothing: t`Do nothing`,
    quit: t`Quit Sluice`,
    sleep: t`Sleep`,
    shutDown: t`Shut down`,
  };
  const submenu = DONE_ACTIONS.map(
    (action): Item => ({
      type: 'radio',
      label: labels[action],
      checked: action === chosen,
      click: () => whenDone.choose(action),
    }),
  );
  const cancel = { label: t`Cancel the countdown`, click: () => whenDone.choose('nothing') };
  return [{ label: t`When done`, submenu }, ...(dueAt === null ? [] : [cancel])];
}
