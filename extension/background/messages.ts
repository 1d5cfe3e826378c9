import { toOutcome } from '../../common/errors.ts';
import { browserName } from '../browser.ts';
import type { PageCommands, Status } from '../page-commands.ts';
import { remember } from '../session.ts';
import { HELD_KEYS, readOptions } from '../stored-options.ts';
import { answerQuestion } from './downloads.ts';
import { choicesOf, saveMedia } from './media.ts';
import { callApp } from './native-port.ts';
import { reviseNotes } from './notes.ts';
import { callServer, callSluice } from './sluice.ts';

const MOST_ROWS = 8;

/** Looking at the popup does not start the app. */
async function status(): Promise<Status> {
  const { server } = await readOptions();
  const greeting = server ? undefined : await callApp('hello', { browser: browserName(), starts: false });
  if (greeting?.isRunning === false) return { state: 'stopped', downloads: [], total: 0 };
  const running = await callSluice('list', {
    status: ['active', 'waiting', 'finishing'],
    filesOnly: true,
    limit: MOST_ROWS,
  });
  const others = await callSluice('list', { status: ['queued', 'paused'], filesOnly: true, limit: MOST_ROWS });
  // By ID, because one may have changed between the two lists. By order, so that a row stays put when it is paused.
  const rows = new Map([...running.downloads, ...others.downloads].map((row) => [row.id, row]));
  const downloads = [...rows.values()].slice(0, MOST_ROWS).sort((one, other) => one.order - other.order);
  return { state: 'running', theme: greeting?.theme, downloads, total: running.total + others.total };
}

const commands: PageCommands = {
  status,
  control: ({ action, id }) => callSluice(action, { ids: [id] }),
  async openSluice() {
    const { server } = await readOptions();
    await (server ? chrome.tabs.create({ url: server.address }) : callApp('showWindow', {}));
  },
  checkServer: async (server) => void (await callServer(server, 'list', { limit: 0 })),
  streamChoices: ({ tabId, media }) => choicesOf(tabId, media),
  saveMedia: ({ tabId, media, quality }) => saveMedia(tabId, media, quality),
  answer: ({ downloadId, usesSluice }) => answerQuestion(downloadId, usesSluice),
  markNotesRead: () => reviseNotes((notes) => notes.map((note) => ({ ...note, isRead: true }))),
  clearNotes: () => reviseNotes(() => []),
};

export function answerMessages(): void {
  chrome.runtime.onMessage.addListener((message, sender, reply) => {
    // The script in web pages may report keys, and nothing else.
    if (!sender.url?.startsWith(chrome.runtime.getURL(''))) {
      const keys = HELD_KEYS.filter((key) => message?.heldKeys?.includes?.(key));
      void remember('heldKeys', { keys, at: Date.now() });
      return;
    }
    void toOutcome<unknown>(() => commands[message.command as keyof PageCommands](message.input as never)).then(reply);
    return true;
  });
  // So that Settings > Browser lists this browser before its first download.
  const greet = (): void => void status().catch(() => {});
  chrome.runtime.onInstalled.addListener(greet);
  chrome.runtime.onStartup.addListener(greet);
}
