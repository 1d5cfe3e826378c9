import { app } from 'electron';

/** What starts this app again. An AppImage runs from a folder that is gone once it ends. */
export const appCommand = (): [string, ...string[]] => [
  (app.isPackaged && process.env.APPIMAGE) || process.execPath,
  ...(process.defaultApp ? [app.getAppPath()] : []),
];
