import { join } from 'node:path';
import { app, net, safeStorage, session } from 'electron';
import Store from 'electron-store';
import { msg } from '../../common/message.ts';
import type { Service } from '../service/service.ts';
import { openInThread } from '../service/thread/open-in-thread.ts';
import { storeWriter } from '../storage/store-writer.ts';
import { SERVICE_SCRIPT } from './bundled-files.ts';
import { keyringCipher } from './keyring.ts';
import { writeLog } from './log.ts';
import { stopWithError } from './quit.ts';
import { ownLaunchRequest } from './single-instance.ts';

export function defaultDownloadDir(): string {
  const home = app.getPath('home');
  const downloads = app.getPath('downloads');
  // Linux answers with the home folder itself when no download folder is configured.
  return downloads === home ? join(home, 'Downloads') : downloads;
}

/** The service, with what only Electron can give it. */
export async function openDesktopService(profileDir: string): Promise<Service> {
  return openInThread({
    script: SERVICE_SCRIPT,
    onCrash: (error) => stopWithError(msg`Sluice has to close. Start it again to continue the downloads.`, error),
    profileDir,
    defaultDownloadDir: defaultDownloadDir(),
    sessionDir: ownLaunchRequest().dir,
    writeStore: storeWriter(Store, profileDir),
    cipher: await keyringCipher(safeStorage),
    systemProxy: (url) => session.defaultSession.resolveProxy(url),
    isOnline: () => net.isOnline(),
    log: (line) => writeLog('info', line),
  });
}
