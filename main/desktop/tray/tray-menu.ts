import { Menu, type MenuItemConstructorOptions } from 'electron';
import { t } from '../../../common/language/translate.ts';
import type { TrayState } from './tray-state.ts';

export interface TrayActions {
  show(): void;
  pauseAll(): void;
  resumeAll(): void;
  quit(): void;
}

/** A single ampersand would vanish and mark a shortcut key. */
const literal = (text: string): string => text.replaceAll('&', '&&');

export function trayMenu(state: TrayState, actions: TrayActions, whenDone: MenuItemConstructorOptions[]): Menu {
  return Menu.buildFromTemplate([
    { label: state.summary, enabled: false },
    ...state.lines.map((line) => ({ label: literal(line), click: actions.show })),
    { type: 'separator' },
    { label: t`Pause all`, enabled: state.canPauseAll, click: actions.pauseAll },
    { label: t`Resume all`, enabled: state.canResumeAll, click: actions.resumeAll },
    ...whenDone,
    { type: 'separator' },
    { label: t`Show Sluice`, click: actions.show },
    { label: t`Quit`, click: actions.quit },
  ]);
}
