import type { Handlers, ServiceCommandName, SluiceEvent } from '../../common/contract.ts';
import type { DownloadView, Totals } from '../../common/downloads.ts';
import type { Settings } from '../../common/settings.ts';
import type { Registration } from '../providers/provider.ts';
import type { WriteStore } from '../storage/store-writer.ts';
import type { Cipher } from '../storage/vault.ts';

export interface ServiceOptions {
  profileDir: string;
  defaultDownloadDir: string;
  /** From `--dir`: the download folder for this run, whatever the settings say. */
  sessionDir?: string;
  writeStore: WriteStore;
  /** Left out where there is no keyring. */
  cipher?: Cipher;
  /** Answers as a PAC script does. */
  systemProxy?: (url: string) => Promise<string>;
  isOnline?: () => boolean;
  /** In place of the built-in ones. */
  providers?: Registration[];
}

/** The core, as every front end sees it. */
export interface Service {
  /** Untrusted input goes through `runCommand`. */
  handlers: Handlers<ServiceCommandName>;
  /** Returns the function that ends the subscription. */
  subscribe(listener: (event: SluiceEvent) => void): () => void;
  /** Files only, never folders. */
  running(): DownloadView[];
  totals(): Totals;
  settings(): Settings;
  /** The finished file, or the part file while unfinished. */
  pathOf(id: string): Promise<string>;
  /** Shows a notice in the window. */
  notify(message: string): void;
  /** Saves all progress. What was running continues at the next start. */
  close(): Promise<void>;
}
