import { existsSync } from 'node:fs';
import { cp } from 'node:fs/promises';
import { join } from 'node:path';
import { app } from 'electron';
import { browserDir } from '../../native-host/channel.ts';
import { EXTENSION_DIR } from '../bundled-files.ts';

/** A browser reads the folder at each start, when an AppImage's own files are gone. So an AppImage keeps a copy. */
export async function prepareExtensionFolder(profileDir: string): Promise<string> {
  if (!app.isPackaged || !process.env.APPIMAGE || !existsSync(EXTENSION_DIR)) return EXTENSION_DIR;
  const copy = join(browserDir(profileDir), 'extension');
  await cp(EXTENSION_DIR, copy, { recursive: true });
  return copy;
}
