import { access } from 'node:fs/promises';
import { dirname } from 'node:path';
import { shell } from 'electron';
import { replacingFolder } from '../../common/archives.ts';
import type { DesktopCommandName, Handlers } from '../../common/contract.ts';
import { SluiceError } from '../../common/errors.ts';
import { plainText } from '../../common/format.ts';
import { t } from '../../common/language/translate.ts';
import { msg } from '../../common/message.ts';
import type { Service } from '../service/service.ts';
import type { Browsers } from './browser/browsers.ts';
import type { ClipboardWatcher } from './clipboard/clipboard-watcher.ts';
import type { DesktopApi } from './desktop-api.ts';
import { choosePath, confirm } from './dialogs.ts';
import { canRunCode } from './files/can-run-code.ts';
import type { InternetMarks } from './files/internet-mark.ts';
import { openWithSystem } from './files/open-with-system.ts';
import { saveLinks } from './files/save-links.ts';
import { trashFiles } from './files/trash-files.ts';
import type { MainWindow } from './main-window.ts';
import { signIn } from './sign-in.ts';
import type { WhenDone } from './when-done/when-done.ts';

const exists = (path: string): Promise<boolean> =>
  access(path).then(
    () => true,
    () => false,
  );

interface Parts {
  service: Service;
  window: MainWindow;
  clipboard: ClipboardWatcher;
  marks: InternetMarks;
  api: DesktopApi;
  browsers: Browsers;
  whenDone: WhenDone;
}

/** The page names a download and never a path, so it cannot open any other file. */
export function desktopHandlers(parts: Parts): Handlers<DesktopCommandName> {
  const { service, window, clipboard, marks, api, browsers, whenDone } = parts;
  return {
    async openFile({ id }) {
      const { download } = await service.handlers.details({ id });
      if (download.status !== 'completed') {
        throw new SluiceError('wrong-state', msg`${download.name} can be opened once it has finished.`);
      }
      const path = await service.pathOf(id);
      if (!(await exists(path))) {
        throw new SluiceError(
          'not-found',
          msg`${download.name} has been moved or deleted. Add its link to get it again.`,
        );
      }
      const question = {
        message: t`Open ${plainText(download.name)}?`,
        detail: t`This file from ${new URL(download.url).host} can run code on your computer. Open it only if you trust it.`,
        accept: t`Open anyway`,
        decline: t`Cancel`,
      };
      if ((await canRunCode(path)) && !(await confirm(window, question))) return;
      await marks.settled;
      await openWithSystem(path);
    },

    async showInFolder({ id }) {
      const path = replacingFolder(await service.handlers.download({ id })) ?? (await service.pathOf(id));
      // On Linux without a D-Bus file manager, Electron 33 would open the folder above the right one.
      if (process.platform !== 'linux' && (await exists(path))) return shell.showItemInFolder(path);
      const folder = dirname(path);
      if (!(await exists(folder))) {
        throw new SluiceError('folder-missing', msg`The folder ${folder} is not there. Is its drive connected?`);
      }
      await openWithSystem(folder);
    },

    async openPage({ id }) {
      const { name, pageUrl = '' } = await service.handlers.download({ id });
      if (!/^https?:\/\//.test(pageUrl)) throw new SluiceError('wrong-state', msg`${name} did not come from a page.`);
      await shell.openExternal(pageUrl).catch(() => {
        throw new SluiceError('unsupported', msg`No browser could be opened. Set a default browser and try again.`);
      });
    },

    trashFiles: ({ ids }) => trashFiles(service, ids),

    async copyLinks({ ids }) {
      const { text } = await service.handlers.exportLinks({ ids });
      // Mirrors follow a tab, and options are indented.
      const links = text.match(/^\S+/gm);
      if (links) await clipboard.copy(links.join('\n'));
    },

    signIn: (input) => signIn(service, window, input),

    trustHostKey: (input) => service.handlers.trustHostKey(input),

    saveLinks: ({ ids }) => saveLinks(service, window, ids),

    ...browsers.handlers,

    whenDone: () => whenDone.state,
    chooseWhenDone: ({ action }) => whenDone.choose(action),
    skipCountdown: () => whenDone.now(),

    apiStatus: () => api.status(),
    renewApiToken: () => api.renewToken(),

    chooseCertificate: () =>
      choosePath(window, {
        title: t`Choose a certificate authority`,
        filters: [
          { name: t`PEM certificates`, extensions: ['pem', 'crt', 'cer'] },
          { name: t`All files`, extensions: ['*'] },
        ],
        properties: ['openFile'],
      }),

    chooseProgram: () => choosePath(window, { properties: ['openFile'] }),

    chooseFolder: ({ startAt }) =>
      choosePath(window, {
        title: t`Choose a folder`,
        defaultPath: startAt ?? service.settings().downloadDir,
        properties: ['openDirectory', 'createDirectory'],
      }),
  };
}
