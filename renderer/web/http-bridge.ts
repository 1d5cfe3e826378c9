import { filePath } from '../../common/api-paths.ts';
import {
  type Bridge,
  type BrowserCommandName,
  type CommandName,
  type Handlers,
  type SluiceEvent,
  serviceCommands,
} from '../../common/contract.ts';
import { SluiceError, toOutcome, unwrap } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';
import { followEvents } from './event-stream.ts';
import { NO_ANSWER, request } from './request.ts';
import { askForFolder } from './web-store.ts';

const LIST_NAME = 'sluice-links.txt';

function save(href: string, name = ''): void {
  Object.assign(document.createElement('a'), { href, download: name }).click();
}

/** A browser saves whatever comes back, an error too, so this first asks whether the file is there. */
async function saveFile(id: string): Promise<void> {
  const reply = await fetch(filePath(id), { cache: 'no-store' }).catch(() => {
    throw new SluiceError('network', NO_ANSWER);
  });
  if (reply.status === 404) {
    throw new SluiceError('not-found', msg`The file has been moved or deleted. Choose Download again to get it back.`);
  }
  if (!reply.ok) {
    // A proxy's error page is no JSON.
    const refusal = await reply.json().catch(() => undefined);
    throw new SluiceError(refusal?.error?.code ?? 'network', refusal?.error?.message ? refusal.error : NO_ANSWER);
  }
  await reply.body?.cancel();
  save(filePath(id));
}

const exportedText = async (ids?: string[]): Promise<string> =>
  unwrap(await request<{ text: string }>('/commands/exportLinks', { ids })).text;

/** The browser's own commands, and its way of doing some of the desktop's. The rest are hidden. */
const local: Handlers<BrowserCommandName | 'chooseFolder' | 'saveLinks'> = {
  saveToDevice: ({ id }) => saveFile(id),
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
