import type { Problem } from '../../common/errors.ts';
import type { Settings } from '../../common/settings.ts';
import type { Network } from '../net/network.ts';
import type { Source } from '../net/source.ts';
import type { Accounts } from './accounts/accounts.ts';
import type { Authority } from './accounts/authority.ts';

/** What is known of a file before it is fetched. It is stored with the download, so it is JSON and holds no secret. */
export interface RemoteFile<State = unknown> {
  kind: 'file';
  /** A link to this one file, which the same provider recognises. */
  link: string;
  /** As the provider has it; the caller makes it safe. Left out, the reply names the file. */
  name?: string;
  size?: number;
  /** `ALGO:HEX` */
  checksum?: string;
  modified?: number;
  /** Differs whenever the file does, so that a later listing shows an unchanged file without a request. */
  version?: string;
  /** Whatever the provider needs to make the source without asking again. */
  state?: State;
}

/** The caller walks the tree, stops cycles, and makes names safe and unique. */
export interface RemoteFolder {
  kind: 'folder';
  /** Its link names one version, and a listing that was cut short continues from that link. */
  isPinned?: boolean;
  /** Its files keep a leading dot, as `.gitattributes` and `.zarray` must. Its subfolders never do. */
  keepsDotFiles?: boolean;
  /** The same for every way of reaching the folder, shortcuts included. */
  link: string;
  name: string;
  /** One level, as its pages arrive, in an order that is the same every time. */
  entries(call: ProviderCall): AsyncIterable<RemoteEntry>;
  /** `ALGO:HEX` for one of its entries, where that costs a request. It is asked only for files that are wanted. */
  checksumOf?(file: RemoteFile, call: ProviderCall): Promise<string | undefined>;
  /** How many of its folders may be listed at once. Left out, one. */
  parallelListings?: number;
  /** For a web folder: its entries are plain links, and no redirect may lead them out of the folder at this link. */
  bounds?: string;
}

/** Something in a folder that cannot be fetched, such as a shortcut to nowhere. */
export interface Unfetchable {
  kind: 'unfetchable';
  link: string;
  name: string;
  problem: Problem;
}

export type RemoteEntry = RemoteFile | RemoteFolder | Unfetchable;

/** The link as the user gave it, with any login, and the user's headers. */
export interface GivenAccess {
  link: URL;
  headers?: Record<string, string>;
}

/** One piece of work for a provider. */
export interface ProviderCall {
  signal: AbortSignal;
  /** As in `Source`. */
  isForClient?: boolean;
  given?: GivenAccess;
  /** Repeats a request that throws a `RetryableError`, with the engine's back-off, and shows the download as waiting. */
  withRetries<Value>(request: () => Promise<Value>): Promise<Value>;
}

export interface Provider {
  expand(link: URL, call: ProviderCall): Promise<RemoteFile | RemoteFolder>;
  /** Its `link` is the file's. */
  source(file: RemoteFile, given?: GivenAccess): Source;
  /** The same provider over a download's own proxies. Without this, such a download is refused. */
  over?(network: Network): Provider;
}

export interface ProviderContext {
  network: Network;
  accounts(): Promise<Accounts>;
  googleExport(): Promise<Settings['googleExport']>;
}

/** A provider's entry in the registry. Its code is loaded only when one of its links turns up. */
export interface Registration {
  recognises(link: URL): boolean;
  /** Links that are its folders when folders are asked for, and ordinary pages otherwise. */
  recognisesFolder?(link: URL): boolean;
  load(context: ProviderContext): Promise<Provider>;
  /** For a provider that has accounts. */
  authority?(network: Network): Promise<Authority>;
}
