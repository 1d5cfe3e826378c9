import { join } from 'node:path';
import { app } from 'electron';

const root = app.getAppPath();

export const RENDERER_DIR = join(root, 'dist', 'renderer');
export const PRELOAD_SCRIPT = join(root, 'dist', 'preload', 'index.cjs');
export const SERVICE_SCRIPT = join(root, 'dist', 'main', 'service.js');
export const APP_ICON = join(root, 'icons', '256x256.png');
