import { z } from 'zod';
import type { Problem } from '../errors.ts';
import { NO_CONTROL_CHARACTERS } from '../input-problem.ts';
import { MAX_BROWSER_COOKIE_BYTES, MAX_BROWSER_COOKIES, MAX_LINKS, MAX_URL_LENGTH } from '../limits.ts';
import type { StreamChoices } from '../video.ts';
import { command, url, videoOptions } from './command.ts';

const line = (length: number): z.ZodString =>
  z
    .string()
    .max(length)
    .regex(/^\P{Cc}*$/u, NO_CONTROL_CHARACTERS);

/** The fields are named as in the browsers' `cookies` API, and its other fields are dropped. */
const browserCookie = z.object({
  name: line(4096).regex(/^[^;=]*$/, 'must not contain ; or ='),
  value: line(8192).regex(/^[^;]*$/, 'must not contain ;'),
  domain: line(256).min(1),
  /** It goes to `domain` alone, and not to its subdomains. */
  hostOnly: z.boolean(),
  path: line(4096),
  secure: z.boolean(),
  /** Seconds since 1970. Left out, it does not expire. */
  expirationDate: z.number().optional(),
});
export type BrowserCookie = z.infer<typeof browserCookie>;

const cookies = z
  .array(browserCookie)
  .max(MAX_BROWSER_COOKIES)
  .refine(
    (all) =>
      all.reduce((sum, { name, value, path }) => sum + (name + value + path).length, 0) <= MAX_BROWSER_COOKIE_BYTES,
    `must not be larger than ${MAX_BROWSER_COOKIE_BYTES} bytes in all`,
  );

/** What a browser would send with a link. A page or referrer that is not http or https is ignored. */
export const browserContext = z.strictObject({
  /** The page that offered the link, where a new one can be had. */
  pageUrl: z.string().max(MAX_URL_LENGTH).optional(),
  referrer: z.string().max(MAX_URL_LENGTH).optional(),
  userAgent: line(1024).optional(),
  cookies,
});
export type BrowserContext = z.infer<typeof browserContext>;

/** `isContinued`: it was the file of a download whose link had expired, and that one goes on. */
export type CaptureResult = { isTaken: true; id: string; isContinued: boolean } | { isTaken: false; problem: Problem };

const name = z.string().min(1).max(1024).optional();

/** What the browser extension asks of the service. */
export const captureCommands = {
  /**
   * Takes over a download that a browser has begun, even if the queue is full or held. It is taken only once Sluice is
   * receiving the same file. Otherwise it is declined within `CAPTURE_MS`, and leaves nothing behind.
   */
  capture: command<CaptureResult>()(
    browserContext.extend({
      /** Where the browser's redirects ended. */
      url,
      /** Where they began. */
      firstUrl: url.optional(),
      /** The rest is what the browser saw of the file. Leave out what it does not know. */
      name,
      size: z.int().min(0).optional(),
      contentType: line(1024).optional(),
      etag: line(1024).optional(),
      lastModified: line(256).optional(),
    }),
  ),
  /** Queues http and https links. Without `video`, one that gives a streaming playlist still becomes a video. */
  addFromBrowser: command<{ ids: string[] }>()(
    browserContext.extend({
      links: z.array(z.strictObject({ url, name })).min(1).max(MAX_LINKS),
      video: videoOptions.optional(),
    }),
  ),
  /** Asks a streaming playlist what it offers, and adds nothing. */
  streamChoices: command<StreamChoices>()(browserContext.extend({ url })),
};
