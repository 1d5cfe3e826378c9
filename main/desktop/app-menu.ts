import { app, Menu, type MenuItemConstructorOptions } from 'electron';

/** Replaces Electron's default menu, and gives a way to quit on desktops without a tray. */
export function installAppMenu(): void {
  const first: MenuItemConstructorOptions[] =
    process.platform === 'darwin'
      ? [{ role: 'appMenu' }, { role: 'fileMenu' }]
      : [{ label: '&File', submenu: [{ role: 'close' }, { role: 'quit', accelerator: 'Ctrl+Q' }] }];
  const view: MenuItemConstructorOptions[] = [
    { role: 'reload' },
    { role: 'toggleDevTools', visible: !app.isPackaged, enabled: !app.isPackaged },
    { type: 'separator' },
    { role: 'resetZoom' },
    { role: 'zoomIn' },
    { role: 'zoomOut' },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate([...first, { role: 'editMenu' }, { label: '&View', submenu: view }]));
}
