import { join } from 'node:path';
import { app, net, session } from 'electron';
import Store from 'electron-store';
import { openService } from '../service/open-service.ts';
import type { Service } from '../service/service.ts';
import { keyringCipher } from './keyring.ts';

function defaultDownloadDir(): string {
  const home = app.getPath('home');
  const downloads = app.getPath('downloads');
  // Linux answers with the home folder itself when no download folder is configured.
  return downloads === home ? join(home, 'Downloads') : downloads;
}

/** The service, with what only Electron can give it. */
export async function openDesktopService(profileDir: string): Promise<Service> {
  return openService({
    profileDir,
    defaultDownloadDir: defaultDownloadDir(),
    Store,
    cipher: await keyringCipher(),
    systemProxy: (url) => session.defaultSession.resolveProxy(url),
    isOnline: () => net.isOnline(),
  });
}
