import type { MenuItemConstructorOptions as Item } from 'electron';
import type { MenuAction } from '../../common/contract.ts';
import { t } from '../../common/language/translate.ts';
import type { AppActions } from './app-actions.ts';

const SEPARATOR: Item = { type: 'separator' };
const DEVELOPER_ITEMS: Item[] = [{ role: 'reload' }, { role: 'toggleDevTools' }];

/** Electron's own labels are English in every language. */
const roleLabels = (isMac: boolean) => ({
  services: t`Services`,
  hide: t`Hide Sluice`,
  hideOthers: t`Hide Others`,
  unhide: t`Show All`,
  close: isMac ? t`Close Window` : t`Close`,
  undo: t`Undo`,
  redo: t`Redo`,
  cut: t`Cut`,
  copy: t`Copy`,
  paste: t`Paste`,
  selectAll: t`Select All`,
  resetZoom: t`Actual Size`,
  zoomIn: t`Zoom In`,
  zoomOut: t`Zoom Out`,
  togglefullscreen: t`Toggle Full Screen`,
  minimize: t`Minimize`,
  zoom: t`Zoom`,
  front: t`Bring All to Front`,
});

/**
 * The page handles some of these keys itself, since it also runs in a browser. None fires twice: Electron gives the
 * menu only the keys on which the page has not called `preventDefault`.
 */
export function menuTemplate(
  actions: AppActions,
  { isMac, isPackaged }: Record<'isMac' | 'isPackaged', boolean>,
  whenDone: Item[] = [],
): Item[] {
  const item = (label: string, key: string, click: () => void): Item => ({
    label,
    accelerator: `CmdOrCtrl+${key}`,
    click,
  });
  const inWindow = (label: string, key: string, action: MenuAction): Item =>
    item(label, key, () => actions.inWindow(action));
  const labels = roleLabels(isMac);
  const roles = (...names: (keyof typeof labels)[]): Item[] => names.map((role) => ({ role, label: labels[role] }));
  const onMac = (...items: Item[]): Item[] => (isMac ? items : []);
  const elsewhere = (...items: Item[]): Item[] => (isMac ? [] : items);

  const settings = inWindow(t`Settings…`, ',', 'settings');
  const about: Item = { role: 'about', label: t`About Sluice` };
  const quit = item(isMac ? t`Quit Sluice` : t`Quit`, 'Q', actions.quit);

  return [
    ...onMac({
      label: 'Sluice',
      submenu: [
        about,
        SEPARATOR,
        settings,
        SEPARATOR,
        ...roles('services'),
        SEPARATOR,
        ...roles('hide', 'hideOthers', 'unhide'),
        SEPARATOR,
        quit,
      ],
    }),
    {
      label: t`&File`,
      submenu: [
        inWindow(t`Add Links…`, 'N', 'add'),
        inWindow(t`Import Links…`, 'O', 'import'),
        item(t`Export Queue…`, 'Shift+E', actions.exportQueue),
        SEPARATOR,
        ...elsewhere(settings, SEPARATOR),
        ...roles('close'),
        ...elsewhere(quit),
      ],
    },
    {
      label: t`&Edit`,
      submenu: [
        ...roles('undo', 'redo'),
        SEPARATOR,
        ...roles('cut', 'copy', 'paste', 'selectAll'),
        SEPARATOR,
        inWindow(t`Find`, 'F', 'find'),
      ],
    },
    {
      label: t`&View`,
      submenu: [
        inWindow(t`Details`, 'I', 'details'),
        SEPARATOR,
        ...roles('resetZoom', 'zoomIn', 'zoomOut'),
        // Plus needs Shift on most keyboards.
        { role: 'zoomIn', accelerator: 'CmdOrCtrl+=', visible: false },
        SEPARATOR,
        ...roles('togglefullscreen'),
        ...(isPackaged ? [] : DEVELOPER_ITEMS),
      ],
    },
    {
      label: t`&Downloads`,
      submenu: [
        item(t`Pause All`, 'Shift+P', actions.pauseAll),
        item(t`Resume All`, 'Shift+R', actions.resumeAll),
        SEPARATOR,
        ...whenDone,
      ],
    },
    ...onMac({
      role: 'windowMenu',
      label: t`Window`,
      submenu: [...roles('minimize', 'zoom'), SEPARATOR, ...roles('front')],
    }),
    {
      role: 'help',
      label: t`&Help`,
      submenu: [
        inWindow(t`Keyboard Shortcuts`, '/', 'shortcuts'),
        { label: t`Show Log`, click: actions.showLog },
        ...elsewhere(about),
      ],
    },
  ];
}
