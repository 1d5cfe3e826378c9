import { z } from 'zod';
import type { Problem } from '../errors.ts';
import { MAX_LINKS } from '../limits.ts';
import { command, id, one, some, url } from './command.ts';

export interface OfferedFile {
  /** In a folder its path, with slashes. On a page or in a feed its link. */
  id: string;
  /** What a page or feed calls it. */
  title?: string;
  size?: number;
}

export interface OfferedFiles {
  files: OfferedFile[];
  /** No more files follow. */
  isDone: boolean;
  /** Why the listing is not whole. */
  problem: Problem | null;
}

/** For a download that has an `offer`: its link gave a folder, a feed or a web page. */
export const offerCommands = {
  /** The files from position `from` on. It starts the listing if need be, and waits a few seconds at most for more. */
  offeredFiles: command<OfferedFiles>()(z.strictObject({ id, from: z.int().min(0).optional() })),
  /** Ends the listing and forgets it. The download goes on waiting. */
  stopListing: command()(one),
  /** Takes files by their IDs, or all. A folder's become a group, and others take the place of the download. */
  chooseFiles: command<{ ids: string[] }>()(
    z.strictObject({ id, files: z.array(url).min(1).max(MAX_LINKS).optional() }),
  ),
  /** Saves what each link gave, without asking for it again. */
  savePages: command()(some),
};
