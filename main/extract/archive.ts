import type { ArchivePart } from '../../common/archives.ts';

/** The files of one archive, in order. */
export interface Archive {
  parts: { path: string; size: number }[];
  scheme: ArchivePart['scheme'];
  size: number;
}

/** What a reader is given. */
export interface Reading extends Archive {
  password?: string;
  signal: AbortSignal;
  onProgress(fraction: number): void;
}

export interface Entry {
  /** As the archive has it, so not to be trusted. */
  path: string;
  /** `special` is a device, a pipe or a socket. */
  kind: 'file' | 'folder' | 'symlink' | 'hardlink' | 'special';
  /** Of its body. */
  size: number;
  /** A link without one has its target as its body. */
  target?: string;
  mode?: number;
  modified?: Date;
}

export type Body = AsyncIterable<Uint8Array>;

const KINDS: Record<number, Entry['kind']> = { 0: 'file', 4: 'folder', 8: 'file', 10: 'symlink' };

/** From the type bits of a Unix mode. */
export const kindOfMode = (mode = 0): Entry['kind'] => KINDS[(mode >> 12) & 15] ?? 'special';
