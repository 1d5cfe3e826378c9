import { z } from 'zod';
import type { AccountsView, AccountView, DrivePage } from './accounts.ts';
import { browserContext, captureCommands } from './commands/capture.ts';
import {
  type Command,
  command,
  id,
  nothing,
  one,
  recursiveOptions,
  signInInput,
  some,
  url,
  videoOptions,
  word,
} from './commands/command.ts';
import { type BrowserOffer, desktopCommands } from './commands/desktop.ts';
import { offerCommands } from './commands/offers.ts';
import { type CredentialView, MAX_CERTIFICATE_BYTES, MAX_COOKIE_FILE_BYTES } from './credentials.ts';
import {
  type ChecksumResult,
  type DownloadDetails,
  type DownloadView,
  type LinkPreview,
  STATUSES,
  type Totals,
} from './downloads.ts';
import type { Outcome } from './errors.ts';
import { NO_CONTROL_CHARACTERS } from './input-problem.ts';
import { MAX_LINKS, MAX_MIRRORS } from './limits.ts';
import type { Message } from './message.ts';
import { connectionsSchema, pathSchema, type Settings, settingsSchema, speedLimitSchema } from './settings.ts';
import type { StreamChoices } from './video.ts';
import type { WhenDoneState } from './when-done.ts';

export { type BrowserContext, type BrowserCookie, browserContext, type CaptureResult } from './commands/capture.ts';
export {
  type ApiStatus,
  type BrowserFamily,
  type BrowserOffer,
  type BrowserStatus,
  desktopCommands,
} from './commands/desktop.ts';

/** Something to tell the user that belongs to no one download, such as a recovered store. */
export interface Notice extends Message {
  id: string;
}

export interface Snapshot {
  /** Batches of changes numbered up to this one are already included. */
  sequence: number;
  downloads: DownloadView[];
  totals: Totals;
  settings: Settings;
  /** Where passwords, cookies and tokens are kept: encrypted, or in a file that only the user can read. */
  secretStorage: 'keyring' | 'file';
  notices: Notice[];
}

export interface Changes {
  sequence: number;
  /** Whole rows, new or changed. */
  changed: DownloadView[];
  removed: string[];
  totals: Totals;
}

export type MenuAction = 'add' | 'import' | 'settings' | 'find' | 'details' | 'shortcuts';

export interface Events {
  changes: Changes;
  settings: Settings;
  accounts: AccountsView;
  notices: Notice[];
  /** Desktop only: an application menu item that the window carries out. */
  menu: MenuAction;
  /** Desktop only: links that came unasked. The window offers them and adds nothing by itself. */
  offer: { text: string };
  /** Desktop only: the user asked the browser extension for these links, and is to pick among them. */
  browserOffer: BrowserOffer;
  /** Desktop only. */
  whenDone: WhenDoneState;
  /** Browser only: events may have been missed, so a new snapshot is due. */
  reconnected: null;
}

export type SluiceEvent = { [Name in keyof Events]: { type: Name; payload: Events[Name] } }[keyof Events];

const secret = z
  .string()
  .max(8192)
  .regex(/^\P{Cc}*$/u, NO_CONTROL_CHARACTERS);
const certificateFile = z.base64().max(2 * MAX_CERTIFICATE_BYTES);
const extractOptions = z.strictObject({ deletesArchive: z.boolean().optional() });
const checksum = z.string().max(8192);
const linkOptions = {
  name: z.string().min(1).max(1024).optional(),
  dir: pathSchema.optional(),
  /** `ALGO:HEX`, or the link of a checksum list. */
  checksum: checksum.optional(),
  headers: z.record(z.string(), z.string()).optional(),
  mirrors: z.array(url).max(MAX_MIRRORS).optional(),
};

/** Handled by the service, whatever the front end. */
export const serviceCommands = {
  snapshot: command<Snapshot>()(nothing),
  settings: command<Settings>()(nothing),
  list: command<{ downloads: DownloadView[]; total: number; offset: number; limit: number }>()(
    z.strictObject({
      status: z.array(z.enum(STATUSES)).optional(),
      /** In the name or the link. */
      search: z.string().max(1024).optional(),
      filesOnly: z.boolean().optional(),
      sort: z.enum(['queue', 'added', 'finished']).optional(),
      reverse: z.boolean().optional(),
      offset: z.int().min(0).optional(),
      limit: z.int().min(0).optional(),
    }),
  ),
  download: command<DownloadView>()(one),
  details: command<DownloadDetails>()(one),
  /** Makes no request, so it cannot use up a one-time link. */
  readLinks: command<LinkPreview>()(
    // A file comes as its bytes, because only the reader can tell their encoding. It also enforces the size limit.
    z.union([z.strictObject({ text: z.string() }), z.strictObject({ base64: z.string() })]),
  ),
  /** A list that `readLinks` reads back, of the given downloads or of all. It holds no passwords or headers. */
  exportLinks: command<{ text: string }>()(some.partial()),
  /**
   * Options apply to every link that does not set its own. A `name` for several links is numbered by `batchName`.
   * One bad link refuses them all.
   */
  add: command<{ ids: string[] }>()(
    z.strictObject({
      links: z
        .array(z.union([url, z.strictObject({ url, ...linkOptions })]))
        .min(1)
        .max(MAX_LINKS),
      ...linkOptions,
      connections: connectionsSchema.optional(),
      speedLimit: speedLimitSchema.optional(),
      paused: z.boolean().optional(),
      /** The links are streaming playlists or pages of video sites, and each is to become one playable file. */
      video: videoOptions.optional(),
      /** A link that gives a streaming playlist becomes a video, and any other a file. The window asks for this. */
      detectsVideo: z.boolean().optional(),
      /** A link that gives a web folder, a feed or a web page waits with an `offer`. The window asks for this too. */
      offersFiles: z.boolean().optional(),
      /** A link to a directory index, a WebDAV folder or a bucket gives its files. The filters apply to any folder. */
      recursive: recursiveOptions.optional(),
      /** Each file that is an archive is extracted into a new folder beside it. */
      extract: extractOptions.optional(),
      /** The links come from a browser, and are asked for as it would. */
      browser: browserContext.optional(),
    }),
  ),
  ...captureCommands,
  ...offerCommands,
  pause: command()(some),
  resume: command()(some),
  /** Removes the partial data and keeps the entry. */
  cancel: command()(some),
  retry: command()(some),
  /** Removes the entry and any partial data. A finished file stays. */
  remove: command()(some),
  /** Removes the completed entries, and a folder only as a whole. The files stay. */
  clearFinished: command<{ ids: string[] }>()(nothing),
  /** Starts at once, whatever the schedule and the number of downloads running. */
  startNow: command()(some),
  /** Puts them just ahead of `before` in the queue, or last. */
  move: command()(z.strictObject({ ids: z.array(id), before: id.nullable() })),
  /** Adds each again as a new download, with its options. With `video` it is a video, whatever it was before. */
  downloadAgain: command<{ ids: string[] }>()(some.extend({ video: videoOptions.optional() })),
  /** Asks a video's playlist or page what it offers. */
  videoChoices: command<StreamChoices>()(one),
  /** Replaces an unfinished video's options, and runs it unless it is paused. Another quality or language starts over. */
  changeVideo: command()(z.strictObject({ id, video: videoOptions })),
  /** Ends the recording of a live stream, and saves what it has. */
  stopRecording: command()(one),
  /** A new secret address on the service's own computer, at which an outside player can read this one download. */
  playAddress: command<{ url: string }>()(one),
  /** Hashes a finished file and compares. A mismatch is a result, not an error. */
  verify: command<ChecksumResult>()(z.strictObject({ id, checksum })),
  /** Answers at once. The download's `extraction` tells how it goes. */
  extract: command()(extractOptions.extend({ id, password: secret.optional() })),
  /** Also forgets a failed one. */
  cancelExtraction: command()(one),
  pauseAll: command()(nothing),
  resumeAll: command()(nothing),
  /** Cancels what is running, queued or paused. */
  cancelAll: command()(nothing),
  /** Continues from a new link, once that has proved to give the same file. */
  replaceLink: command()(z.strictObject({ id, url })),
  /** Sets the link and then its mirrors, and leaves a stopped download stopped. A link that stays keeps its password. */
  setLinks: command()(
    z.strictObject({
      id,
      links: z
        .array(url)
        .min(1)
        .max(MAX_MIRRORS + 1),
    }),
  ),
  /** Applies at once. Null `connections` goes back to the setting, and a `url` acts as `replaceLink` does. */
  updateDownload: command()(
    z.strictObject({
      id,
      url: url.optional(),
      speedLimit: speedLimitSchema.optional(),
      connections: connectionsSchema.nullish(),
    }),
  ),
  updateSettings: command<Settings>()(settingsSchema.partial()),
  dismissNotice: command()(one),
  credentials: command<{ credentials: CredentialView[] }>()(nothing),
  /**
   * Tries the login on one download that waits for the site (`id`, if given), and fails if the site refuses it.
   * Otherwise the login is kept, and the others continue.
   */
  signInToSite: command()(
    z.strictObject({ site: word, user: secret, password: secret, remember: z.boolean().optional(), id: id.optional() }),
  ),
  /** A file in the Netscape format. It replaces an earlier one of that name. */
  importCookies: command()(z.strictObject({ name: word, text: z.string().max(MAX_COOKIE_FILE_BYTES) })),
  /** The files come in Base64 and never as paths, so that no client can use a key that it cannot read. */
  addClientCertificate: command()(
    z.strictObject({
      site: word,
      certificate: certificateFile,
      key: certificateFile.optional(),
      passphrase: secret.optional(),
    }),
  ),
  removeCredential: command()(one),
  accounts: command<AccountsView>()(nothing),
  /** The user's own OAuth client, typed or as Google's credentials JSON. Null forgets it. */
  setGoogleClient: command()(
    z.strictObject({
      client: z
        .union([z.strictObject({ id: word, secret: word }), z.strictObject({ json: z.string().max(65_536) })])
        .nullable(),
    }),
  ),
  /** Gives the address to open in a browser on the service's computer. It ends an earlier attempt. */
  beginSignIn: command<{ url: string }>()(signInInput),
  /** Settles when the browser comes back. Downloads that waited for a sign-in then continue. */
  finishSignIn: command<AccountView>()(nothing),
  cancelSignIn: command()(nothing),
  /** The account is forgotten even if the provider cannot be told. */
  signOut: command<{ isRevoked: boolean }>()(z.strictObject({ account: word })),
  browseDrive: command<DrivePage>()(
    z.strictObject({
      account: word,
      place: z.union([
        z.enum(['my-drive', 'shared-with-me', 'shared-drives']),
        z.strictObject({ folder: url }),
        z.strictObject({ search: z.string().min(1).max(1024), fullText: z.boolean() }),
      ]),
      /** The last page's `next`. */
      page: z.string().max(8192).optional(),
    }),
  ),
};

/** Handled by a browser that shows the window. */
const browserCommands = {
  saveToDevice: command()(one),
  logOut: command()(nothing),
};

export const ipcCommands = { ...serviceCommands, ...desktopCommands };
export const commands = { ...ipcCommands, ...browserCommands };

export type CommandName = keyof typeof commands;
export type ServiceCommandName = keyof typeof serviceCommands;
export type BrowserCommandName = keyof typeof browserCommands;
export type IpcCommandName = keyof typeof ipcCommands;
export type DesktopCommandName = keyof typeof desktopCommands;
export type CommandInput<Name extends CommandName> = z.infer<(typeof commands)[Name]['input']>;
export type CommandResult<Name extends CommandName> =
  (typeof commands)[Name] extends Command<z.ZodType, infer Result> ? Result : never;

export type Handlers<Names extends CommandName> = {
  [Name in Names]: (input: CommandInput<Name>) => CommandResult<Name> | Promise<CommandResult<Name>>;
};

/** All that the renderer knows of the rest of Sluice. Subscribe first, then ask for a snapshot. */
export interface Bridge {
  commands: { [Name in CommandName]: (input: CommandInput<Name>) => Promise<Outcome<CommandResult<Name>>> };
  /** Returns the function that ends the subscription. */
  subscribe(listener: (event: SluiceEvent) => void): () => void;
}
