import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import type { BrowserStatus, Handlers } from '../../../common/contract.ts';
import { SluiceError, toProblem } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { listenForHosts } from '../../native-host/channel.ts';
import { UNSANDBOXED_APP_FLAG } from '../../native-host/flags.ts';
import { readGreetings } from '../../native-host/greetings.ts';
import { type Registration, registerHost } from '../../native-host/register.ts';
import { shared } from '../../native-host/shared.ts';
import type { Service } from '../../service/service.ts';
import { openWithSystem } from '../files/open-with-system.ts';
import { writeLog } from '../log.ts';
import type { MainWindow } from '../main-window.ts';
import { answerHost } from './answer-host.ts';
import { appCommand } from './app-command.ts';
import { prepareExtensionFolders } from './extension-folder.ts';
import { Offers } from './offers.ts';

export interface Browsers {
  handlers: Handlers<'browserStatus' | 'showExtensionFolder' | 'addOffered'>;
  close(): Promise<void>;
}

function statusOf(registrations: Registration[], greetings: Map<string, number>): BrowserStatus[] {
  const browsers = new Map<string, BrowserStatus>(registrations.map((browser) => [browser.name, browser]));
  for (const [name, connectedAt] of greetings) browsers.set(name, { ...browsers.get(name), name, connectedAt });
  return [...browsers.values()];
}

function logFailure(error: unknown): undefined {
  writeLog('warn', `The browser extension cannot connect: ${toProblem(error).message}`);
}

/** Listens for the browser extension and registers its native host, while the rest of the app goes on starting. */
export function connectBrowsers(service: Service, window: MainWindow, profileDir: string): Browsers {
  const offers = new Offers(service, window);
  const listening = listenForHosts(profileDir, (host) => void answerHost(host, { service, window, offers }));
  const command = [...appCommand(), ...(process.argv.includes('--no-sandbox') ? [UNSANDBOXED_APP_FLAG] : [])];
  const register = shared(async () => {
    await listening;
    return registerHost(command, profileDir, { platform: process.platform, home: homedir(), env: process.env });
  });
  const extensionDirs = prepareExtensionFolders(profileDir);
  const settled = Promise.all([register().catch(logFailure), extensionDirs.catch(logFailure)]);

  return {
    handlers: {
      browserStatus: async () => ({
        browsers: statusOf(await register(), await readGreetings(profileDir)),
        extensionDirs: await extensionDirs,
      }),
      async showExtensionFolder({ family }) {
        const dir = (await extensionDirs)[family];
        if (!existsSync(dir)) throw new SluiceError('folder-missing', msg`The folder ${dir} is missing.`);
        await openWithSystem(dir);
      },
      addOffered: (input) => offers.add(input),
    },
    async close() {
      await settled;
      await listening.then((stop) => stop()).catch(() => {});
    },
  };
}
