import { SluiceError } from '../common/errors.ts';
import { MiB } from '../common/limits.ts';
import { msg } from '../common/message.ts';

const FORMAT_VERSION = 1;

export const HELD_KEYS = ['alt', 'shift', 'ctrl'] as const;
export type HeldKey = (typeof HELD_KEYS)[number];

/** A Sluice on another computer. */
export interface Server {
  /** Its scheme, host and port. */
  address: string;
  token: string;
}

export interface Options {
  isOn: boolean;
  asksFirst: boolean;
  minimumBytes: number;
  /** Endings such as `iso` or `tar.gz`. Empty means all. */
  onlyTypes: string[];
  skippedTypes: string[];
  /** Host names, each with its subdomains. */
  skippedSites: string[];
  bypassKey: HeldKey | 'none';
  server: Server | null;
}

export const DEFAULT_OPTIONS: Options = {
  isOn: true,
  asksFirst: false,
  minimumBytes: MiB,
  onlyTypes: [],
  skippedTypes: [],
  skippedSites: [],
  bypassKey: 'alt',
  server: null,
};

/** Local, never synced: the browser's maker must not get the token. */
async function readStored(): Promise<Partial<Options> & { version?: number }> {
  return (await chrome.storage.local.get('options')).options ?? {};
}

export async function readOptions(): Promise<Options> {
  const { version: _, ...options } = await readStored();
  return { ...DEFAULT_OPTIONS, ...options };
}

export const changeOptions = (change: Partial<Options>): Promise<void> =>
  navigator.locks.request('options', async () => {
    const stored = await readStored();
    if ((stored.version ?? FORMAT_VERSION) > FORMAT_VERSION) {
      throw new SluiceError('newer-format', msg`A newer version of the extension saved these options. Update it.`);
    }
    await chrome.storage.local.set({ options: { ...stored, ...change, version: FORMAT_VERSION } });
  });
