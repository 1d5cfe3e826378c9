import type { CaptureResult, CommandInput, Handlers, ServiceCommandName, SluiceEvent } from '../../common/contract.ts';
import type { DownloadView, Totals } from '../../common/downloads.ts';
import type { Message } from '../../common/message.ts';
import type { Settings } from '../../common/settings.ts';
import type { Registration } from '../providers/provider.ts';
import type { AddRequest, Place } from '../queue/intake.ts';
import type { WriteStore } from '../storage/store-writer.ts';
import type { Cipher } from '../storage/vault.ts';
import type { Streams } from './streams/streams.ts';

export interface ServiceOptions {
  profileDir: string;
  defaultDownloadDir: string;
  /** From `--dir`: the download folder for this run, whatever the settings say. */
  sessionDir?: string;
  /** From `--identity`: the only SSH keys that API clients' downloads may use. */
  identities?: string[];
  /** From `--run`: the program for finished files in this run, whatever the settings say. */
  program?: string;
  writeStore: WriteStore;
  /** Left out where there is no keyring. */
  cipher?: Cipher;
  /** Answers as a PAC script does. */
  systemProxy?: (url: string) => Promise<string>;
  isOnline?: () => boolean;
  /** Takes the trace of requests and decisions while the `verboseLog` setting is on. */
  log?: (line: string) => void;
  /** In place of the built-in ones. */
  providers?: Registration[];
}

export type Relinking = 'replaceLink' | 'setLinks' | 'updateDownload';

/** The contract's commands. Some take further fields from the API, which `runCommand` lets no client send. */
export type ServiceHandlers = Omit<
  Handlers<ServiceCommandName | 'trustHostKey'>,
  'add' | 'addFromBrowser' | 'capture' | 'chooseFiles' | 'downloadAgain' | 'updateSettings' | Relinking
> & {
  add(request: AddRequest): Promise<{ ids: string[] }>;
  addFromBrowser(input: CommandInput<'addFromBrowser'> & Place): Promise<{ ids: string[] }>;
  capture(input: CommandInput<'capture'> & Place): Promise<CaptureResult>;
  chooseFiles(input: CommandInput<'chooseFiles'> & Pick<AddRequest, 'allowedFolders'>): Promise<{ ids: string[] }>;
  downloadAgain(input: CommandInput<'downloadAgain'> & Pick<AddRequest, 'allowedFolders'>): Promise<{ ids: string[] }>;
  updateSettings(change: Partial<Settings> & { isFromClient?: boolean }): Promise<Settings>;
} & { [Name in Relinking]: (input: CommandInput<Name> & { isFromClient?: boolean }) => Promise<void> };

/** The core, as every front end sees it. */
export interface Service {
  /** Untrusted input goes through `runCommand`. */
  handlers: ServiceHandlers;
  /** Returns the function that ends the subscription. */
  subscribe(listener: (event: SluiceEvent) => void): () => void;
  /** Files only, never folders. */
  running(): DownloadView[];
  totals(): Totals;
  settings(): Settings;
  /** The download folder as chosen on this computer, whatever API clients have chosen since. */
  localDownloadDir(): Promise<string>;
  /** The finished file, or the part file while unfinished. */
  pathOf(id: string): Promise<string>;
  streams: Streams;
  /** Shows a notice in the window. */
  notify(message: Message): void;
  /** Settles when the list of downloads would survive a power cut. */
  save(): Promise<void>;
  /** Saves all progress. What was running continues at the next start. */
  close(): Promise<void>;
}
