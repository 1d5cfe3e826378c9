import type { ProviderCall } from '../provider.ts';

/** One row of a listing, whatever its format. */
export interface Item {
  name: string;
  url: URL;
  isFolder: boolean;
  /** For showing only: an index may round it. */
  size?: number;
  /** Changes whenever the file does. Only from listings that are exact to the byte and the second. */
  version?: string;
}

export type Lister = (folder: URL, call: ProviderCall) => Promise<Item[]>;

/** A folder whose own listing has been read. */
export interface Opened {
  url: URL;
  name: string;
  items: Item[];
  list: Lister;
  /** No file's link may lead out of this folder. */
  bounds: URL;
  /** A file system behind the server may have symbolic links. A bucket has none. */
  mayLoop: boolean;
}

export const sizeFrom = (text: unknown): number | undefined =>
  /^\d{1,15}$/.test(String(text).trim()) ? Number(text) : undefined;

export const versionFrom = (size: number | undefined, date: unknown, etag = ''): string | undefined =>
  size !== undefined && (date || etag) ? `${size} ${date} ${etag}` : undefined;
