import { filePath } from '../../common/api-paths.ts';
import {
  type Bridge,
  type BrowserCommandName,
  type CommandName,
  type Handlers,
  type SluiceEvent,
  serviceCommands,
} from '../../common/contract.ts';
import { toOutcome, unwrap } from '../../common/errors.ts';
import { followEvents } from './event-stream.ts';
import { request } from './request.ts';
import { askForFolder } from './web-store.ts';

const LIST_NAME = 'sluice-links.txt';

function save(href: string, name = ''): void {
  Object.assign(document.createElement('a'), { href, download: name }).click();
}

const exportedText = async (ids?: string[]): Promise<string> =>
  unwrap(await request<{ text: string }>('/commands/exportLinks', { ids })).text;

/** The browser's own commands, and its way of doing some of the desktop's. The rest are hidden. */
const local: Handlers<BrowserCommandName | 'chooseFolder' | 'saveLinks'> = {
  saveToDevice: ({ id }) => save(filePath(id)),
  async logOut() {
    unwrap(await request('/logout', {}));
    location.reload();
  },
  chooseFolder: ({ startAt }) => askForFolder(startAt),
  async saveLinks({ ids }) {
    save(URL.createObjectURL(new Blob([await exportedText(ids)], { type: 'text/plain' })), LIST_NAME);
    return LIST_NAME;
  },
};

export function httpBridge(): Bridge {
  const listeners = new Set<(event: SluiceEvent) => void>();
  followEvents((event) => {
    for (const listener of listeners) listener(event);
  });
  const commands: [CommandName, unknown][] = [];
  for (const name of Object.keys(serviceCommands) as CommandName[]) {
    commands.push([name, (input: unknown) => request(`/commands/${name}`, input)]);
  }
  for (const [name, run] of Object.entries(local)) {
    commands.push([name as CommandName, (input: never) => toOutcome<unknown>(() => run(input))]);
  }
  return {
    commands: Object.fromEntries(commands) as Bridge['commands'],
    subscribe(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
  };
}
