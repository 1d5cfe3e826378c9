import { join } from 'node:path';
import { app } from 'electron';

const root = app.getAppPath();

/** The window's files. A package has them in its archive, where Electron can check their integrity. */
export const WINDOW_DIR = join(root, 'dist', 'renderer');
/** The same files for the API to serve. It cannot read the archive, so a package has a copy beside it. */
export const RENDERER_DIR = app.isPackaged ? join(process.resourcesPath, 'web') : WINDOW_DIR;
/** Holds the extension's folders, outside the archive too, for browsers to load. */
export const EXTENSIONS_DIR = app.isPackaged ? process.resourcesPath : join(root, 'dist');
export const PRELOAD_SCRIPT = join(root, 'dist', 'preload', 'index.cjs');
export const SERVICE_SCRIPT = join(root, 'dist', 'main', 'service.js');
export const APP_ICON = join(root, 'icons', '256x256.png');
