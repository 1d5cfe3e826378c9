import { join, resolve } from 'node:path';
import { SluiceError } from '../../../common/errors.ts';
import { KIND_NAMES } from '../../../common/file-kind.ts';
import { msg } from '../../../common/message.ts';
import { LOCAL_SETTINGS } from '../../../common/settings.ts';
import type { AddRequest, Place } from '../../queue/intake.ts';
import type { Service, ServiceHandlers } from '../../service/service.ts';
import type { AllowedFolders } from './allowed-folders.ts';

/** The service as API clients get it. REST and JSON-RPC both go through this, so neither can forget a check. */
export function confine({ handlers, pathOf }: Service, folders: AllowedFolders): ServiceHandlers {
  async function typesLeadOutside(dir: string): Promise<boolean> {
    const subfolders = Object.values(KIND_NAMES).map((name) => folders.contains(join(dir, name)));
    return (await Promise.all(subfolders)).includes(false);
  }

  async function placeFor(request: Pick<AddRequest, 'dir' | 'links'>): Promise<Place> {
    const { downloadDir, sortByType } = await handlers.settings({});
    const base = resolve(downloadDir, request.dir ?? '');
    const dirs = new Set(request.links.map((link) => resolve(base, (typeof link === 'string' ? '' : link.dir) ?? '')));
    for (const dir of dirs) await folders.require(dir, 'dir');
    // A file's type is known only later. Naming the folder turns the sorting off.
    const dir = sortByType && (await typesLeadOutside(base)) ? base : request.dir;
    return { dir, allowedFolders: await folders.roots() };
  }

  return {
    ...handlers,
    add: async (request) => handlers.add({ ...request, ...(await placeFor(request)) }),
    addFromBrowser: async (input) => handlers.addFromBrowser({ ...input, ...(await placeFor({ links: [''] })) }),
    capture: async (input) => handlers.capture({ ...input, ...(await placeFor({ links: [''] })) }),
    async chooseFiles(input) {
      await folders.require((await handlers.download({ id: input.id })).dir, 'dir');
      return handlers.chooseFiles({ ...input, allowedFolders: await folders.roots() });
    },
    async downloadAgain(input) {
      for (const id of input.ids) await folders.require((await handlers.download({ id })).dir, 'dir');
      return handlers.downloadAgain({ ...input, allowedFolders: await folders.roots() });
    },
    replaceLink: (input) => handlers.replaceLink({ ...input, isFromClient: true }),
    setLinks: (input) => handlers.setLinks({ ...input, isFromClient: true }),
    updateDownload: (input) => handlers.updateDownload({ ...input, isFromClient: true }),
    async playAddress(input) {
      await folders.require(await pathOf(input.id), 'file');
      return handlers.playAddress(input);
    },
    async extract(input) {
      await folders.require(await pathOf(input.id), 'file');
      return handlers.extract(input);
    },
    async verify(input) {
      await folders.require(await pathOf(input.id), 'file');
      return handlers.verify(input);
    },
    async credentials(input) {
      const { credentials } = await handlers.credentials(input);
      // A user name is half of a login, and with some sites it is the token.
      return { credentials: credentials.map((one) => (one.kind === 'login' ? { ...one, detail: '' } : one)) };
    },
    async updateSettings(change) {
      const current = await handlers.settings({});
      const local = LOCAL_SETTINGS.find((name) => change[name] !== undefined && change[name] !== current[name]);
      if (local)
        throw new SluiceError('forbidden', msg`${local}: can be changed only on the computer that runs Sluice.`);
      if (change.downloadDir !== undefined) await folders.require(change.downloadDir, 'downloadDir');
      // Left out, or an unchanged value could undo what the user changes at this moment.
      const untouched = Object.fromEntries(LOCAL_SETTINGS.map((name) => [name, undefined]));
      return handlers.updateSettings({ ...change, ...untouched, isFromClient: true });
    },
  };
}
