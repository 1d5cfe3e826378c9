import type { MenuItemConstructorOptions as Item } from 'electron';
import type { MenuAction } from '../../common/contract.ts';
import type { AppActions } from './app-actions.ts';

const SEPARATOR: Item = { type: 'separator' };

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
  const roles = (...names: Item['role'][]): Item[] => names.map((role) => ({ role }));
  const onMac = (...items: Item[]): Item[] => (isMac ? items : []);
  const elsewhere = (...items: Item[]): Item[] => (isMac ? [] : items);

  const settings = inWindow('Settings…', ',', 'settings');
  const about: Item = { role: 'about', label: 'About Sluice' };
  const quit = item(isMac ? 'Quit Sluice' : 'Quit', 'Q', actions.quit);

  return [
    ...onMac({
      label: 'Sluice',
      submenu: [
        about,
        SEPARATOR,
        settings,
        SEPARATOR,
        { role: 'services' },
        SEPARATOR,
        ...roles('hide', 'hideOthers', 'unhide'),
        SEPARATOR,
        quit,
      ],
    }),
    {
      label: '&File',
      submenu: [
        inWindow('Add Links…', 'N', 'add'),
        inWindow('Import Links…', 'O', 'import'),
        item('Export Queue…', 'Shift+E', actions.exportQueue),
        SEPARATOR,
        ...elsewhere(settings, SEPARATOR),
        { role: 'close' },
        ...elsewhere(quit),
      ],
    },
    {
      label: '&Edit',
      submenu: [
        ...roles('undo', 'redo'),
        SEPARATOR,
        ...roles('cut', 'copy', 'paste', 'selectAll'),
        SEPARATOR,
        inWindow('Find', 'F', 'find'),
      ],
    },
    {
      label: '&View',
      submenu: [
        inWindow('Details', 'I', 'details'),
        SEPARATOR,
        ...roles('resetZoom', 'zoomIn', 'zoomOut'),
        // Plus needs Shift on most keyboards.
        { role: 'zoomIn', accelerator: 'CmdOrCtrl+=', visible: false },
        SEPARATOR,
        { role: 'togglefullscreen' },
        ...(isPackaged ? [] : roles('reload', 'toggleDevTools')),
      ],
    },
    {
      label: '&Downloads',
      submenu: [
        item('Pause All', 'Shift+P', actions.pauseAll),
        item('Resume All', 'Shift+R', actions.resumeAll),
        SEPARATOR,
        ...whenDone,
      ],
    },
    ...onMac({ role: 'windowMenu' }),
    {
      role: 'help',
      label: '&Help',
      submenu: [
        inWindow('Keyboard Shortcuts', '/', 'shortcuts'),
        { label: 'Show Log', click: actions.showLog },
        ...elsewhere(about),
      ],
    },
  ];
}
