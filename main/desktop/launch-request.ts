import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { z } from 'zod';
import { hasKnownScheme } from '../../common/schemes.ts';
import { VerbatimUrl } from '../../common/verbatim-url.ts';
import { isHiddenFlag } from './preferences/login-arguments.ts';

export const launchRequestSchema = z.strictObject({
  links: z.array(z.string()),
  /** Absolute. */
  dir: z.string().optional(),
  problem: z.enum(['no-folder', 'unreadable']).optional(),
  /** From sluice:// links. They are never started unasked. */
  offers: z.array(z.string()).optional(),
});

/** What `[--dir DIR] [URL...]` asks for. */
export type LaunchRequest = z.infer<typeof launchRequestSchema>;

interface Launch {
  /** Without the executable. */
  args: string[];
  cwd: string;
  /** Run as `electron FOLDER`, so that the first word is no link. */
  namesAppFolder: boolean;
}

export const LINK_SCHEME = 'sluice';

/** The links that Sluice can download in `sluice://add?url=LINK`. */
export function linksOfferedBy(link: string): string[] {
  const url = URL.parse(link);
  const given = url?.hostname.toLowerCase() === 'add' ? url.searchParams.getAll('url') : [];
  return given.flatMap((text) => (hasKnownScheme(text) && VerbatimUrl.parse(text)?.href) || []);
}

export function readLaunchRequest({ args, cwd, namesAppFolder }: Launch): LaunchRequest {
  // A page may be able to smuggle more arguments in with its link, so all the others are dropped.
  const fromPages = args.filter((argument) => argument.toLowerCase().startsWith(`${LINK_SCHEME}:`));
  if (fromPages.length > 0) return { links: [], offers: fromPages.flatMap(linksOfferedBy) };
  // Not strict, because Chromium's own switches arrive in the same list.
  const { values, positionals } = parseArgs({ args, strict: false, options: { dir: { type: 'string' } } });
  const links = positionals.slice(namesAppFolder ? 1 : 0).filter((argument) => !isHiddenFlag(argument));
  if (values.dir === undefined) return { links };
  if (typeof values.dir !== 'string' || values.dir === '') {
    return { links: [], problem: 'no-folder' };
  }
  return { links, dir: resolve(cwd, values.dir) };
}
