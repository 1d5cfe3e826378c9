import { z } from 'zod';
import { NO_NUL, TIME_OF_DAY } from './input-problem.ts';
import { LANGUAGE_CODES } from './language/languages.ts';
import { MAX_CONNECTIONS, MAX_PARALLEL } from './limits.ts';

export const pathSchema = z
  .string()
  .min(1)
  .max(4096)
  .refine((path) => !path.includes('\0'), NO_NUL);
export const connectionsSchema = z.int().min(1).max(MAX_CONNECTIONS);
/** Bytes a second; 0 is no limit. */
export const speedLimitSchema = z.int().min(0);

const timeOfDay = z.string().regex(/^([01]\d|2[0-3]):[0-5]\d$/, TIME_OF_DAY);

export const settingsSchema = z.strictObject({
  downloadDir: pathSchema,
  parallel: z.int().min(1).max(MAX_PARALLEL),
  /** No number is chosen, so small files run beyond `parallel`. Setting `parallel` turns it off. */
  autoParallel: z.boolean(),
  connections: connectionsSchema,
  speedLimit: speedLimitSchema,
  /** Yields to other traffic, as `--limit auto` does. `speedLimit` holds as well. */
  autoLimit: z.boolean(),
  /** `system` follows the proxy environment variables, then the desktop's own setting. */
  proxyMode: z.enum(['system', 'none', 'manual']),
  /** Its password reads back as `***`; sending that back keeps the stored one. */
  proxyUrl: z.string().max(2048),
  /** A PEM file of certificate authorities to trust besides the built-in ones; empty for none. */
  extraCaFile: z.string().max(4096),
  /** Puts downloads for which no folder was chosen in subfolders such as Video. */
  sortByType: z.boolean(),
  /** In these local hours the queue runs and else waits (`run`), or is held to `speedLimit` (`limit`). */
  schedule: z.strictObject({
    mode: z.enum(['off', 'run', 'limit']),
    from: timeOfDay,
    to: timeOfDay,
    speedLimit: speedLimitSchema,
  }),
  /** Extracts every archive that finishes. */
  extractArchives: z.boolean(),
  /** After extracting, unless the download says otherwise. */
  deleteArchives: z.boolean(),
  /** What Google Docs, Sheets and Slides are saved as. */
  googleExport: z.enum(['office', 'pdf']),
  theme: z.enum(['system', 'light', 'dark']),
  /** Of the window, the tray and the web interface. The command line and the API stay English. */
  language: z.enum(['system', ...LANGUAGE_CODES]),
  notifications: z.boolean(),
  closeToTray: z.boolean(),
  startAtLogin: z.boolean(),
  quitWhenDone: z.boolean(),
  /** The full path of a program that is run with the path of each finished file; empty for none. */
  finishedProgram: z.union([z.literal(''), pathSchema]),
  /** Completed entries leave the list after this long; 0 keeps them. */
  clearFinishedMinutes: z.int().min(0),
  /** Offers copied links, and never starts them. */
  watchClipboard: z.boolean(),
  /** The desktop app also logs requests and decisions. */
  verboseLog: z.boolean(),
  /** The desktop app's API. `sluice serve` takes its port from a flag. */
  apiEnabled: z.boolean(),
  apiPort: z.int().min(1).max(65_535),
});

export type Settings = z.infer<typeof settingsSchema>;

/** Settings that reach beyond the download folders, which API clients may therefore not change. */
export const LOCAL_SETTINGS = [
  'extraCaFile',
  'finishedProgram',
  'startAtLogin',
  'watchClipboard',
  'apiEnabled',
  'apiPort',
] as const;
