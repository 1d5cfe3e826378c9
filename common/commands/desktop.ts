import { z } from 'zod';
import type { AccountView } from '../accounts.ts';
import type { Message } from '../message.ts';
import { pathSchema } from '../settings.ts';
import { DONE_ACTIONS, type WhenDoneState } from '../when-done.ts';
import { command, nothing, one, signInInput, some, url, word } from './command.ts';

export type ApiStatus =
  { state: 'off' } | { state: 'on'; url: string; token: string } | ({ state: 'failed' } & Message);

/** Each has its own build of the extension. */
const browserFamily = z.enum(['chromium', 'firefox']);
export type BrowserFamily = z.infer<typeof browserFamily>;

export interface BrowserStatus {
  name: string;
  /** When its extension last said hello. */
  connectedAt?: number;
  /** Why it could not be told of Sluice. */
  failure?: string;
}

/** Links that the browser extension sent for the user to pick from. Their cookies stay in the main process. */
export interface BrowserOffer {
  id: string;
  /** The host of the page that had them. */
  site?: string;
  links: { url: string; name?: string }[];
}

/** Handled by the desktop app alone. */
export const desktopCommands = {
  /** Asks first, in a system dialog, if the file can run code. */
  openFile: command()(one),
  /** Opens the page that a download came from, in the system's browser. */
  openPage: command()(one),
  showInFolder: command()(one),
  /** Moves finished files to the trash, and removes their entries. */
  trashFiles: command()(some),
  copyLinks: command()(some),
  /** `beginSignIn` and `finishSignIn`, with the system's browser between them. */
  signIn: command<AccountView>()(signInInput),
  /** Adds the key in a `trust-host-key` remedy to ~/.ssh/known_hosts. That file guards ssh too, so the API cannot. */
  trustHostKey: command()(z.strictObject({ site: url, fingerprint: word })),
  /** Registers Sluice with any browser that is new, and lists them all. */
  browserStatus: command<{ browsers: BrowserStatus[]; extensionDirs: Record<BrowserFamily, string> }>()(nothing),
  showExtensionFolder: command()(z.strictObject({ family: browserFamily })),
  /** Runs `add` with the cookies and referrer that came with an offer. */
  addOffered: command<{ ids: string[] }>()(z.strictObject({ offer: word, add: z.looseObject({}) })),
  whenDone: command<WhenDoneState>()(nothing),
  /** Holds for this once. `nothing` also cancels the countdown. */
  chooseWhenDone: command()(z.strictObject({ action: z.enum(DONE_ACTIONS) })),
  skipCountdown: command()(nothing),
  apiStatus: command<ApiStatus>()(nothing),
  renewApiToken: command<ApiStatus>()(nothing),
  /** Saves `exportLinks` where the user chooses. Gives the path, or null when the user cancels. */
  saveLinks: command<string | null>()(some.partial()),
  /** Null when the user cancels. */
  chooseCertificate: command<string | null>()(nothing),
  /** Null when the user cancels. */
  chooseProgram: command<string | null>()(nothing),
  /** Null when the user cancels. */
  chooseFolder: command<string | null>()(z.strictObject({ startAt: pathSchema.optional() })),
};
