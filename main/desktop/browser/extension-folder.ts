import { cp } from 'node:fs/promises';
import { join } from 'node:path';
import { app } from 'electron';
import type { BrowserFamily } from '../../../common/contract.ts';
import { browserDir } from '../../native-host/channel.ts';
import { EXTENSIONS_DIR } from '../bundled-files.ts';

/** A browser reads the folder at each start, when an AppImage's own files are gone. So an AppImage keeps a copy. */
export async function prepareExtensionFolders(profileDir: string): Promise<Record<BrowserFamily, string>> {
  async function prepare(name: string): Promise<string> {
    const original = join(EXTENSIONS_DIR, name);
    if (!app.isPackaged || !process.env.APPIMAGE) return original;
    const copy = join(browserDir(profileDir), name);
    await cp(original, copy, { recursive: true });
    return copy;
  }
  return { chromium: await prepare('extension'), firefox: await prepare('extension-firefox') };
}
