// Reads what yt-dlp prints. All of it comes from the page in the end, so none of it is trusted.
import { z } from 'zod';
import { SluiceError } from '../../../common/errors.ts';
import { MAX_URL_LENGTH } from '../../../common/limits.ts';
import { msg } from '../../../common/message.ts';
import { drmRefusal } from './run.ts';

const optional = <Type extends z.ZodType>(type: Type): z.ZodCatch<z.ZodOptional<Type>> =>
  type.optional().catch(undefined);
const text = optional(z.string().max(1024));
const amount = optional(z.number().positive());
const link = z.string().max(MAX_URL_LENGTH);

export const isWebLink = (url: string): boolean => /^https?:$/.test(URL.parse(url)?.protocol ?? '');

const formatSchema = z.object({
  url: link.refine(isWebLink),
  protocol: z.enum(['http', 'https', 'm3u8', 'm3u8_native', 'http_dash_segments']).default('https'),
  ext: text,
  vcodec: text,
  acodec: text,
  width: amount,
  height: amount,
  /** Kilobits a second. */
  tbr: amount,
  language: text,
  has_drm: z.unknown().optional(),
  http_headers: optional(z.record(z.string(), z.string())),
  cookies: optional(z.string()),
  manifest_url: optional(link.refine(isWebLink)),
  fragment_base_url: optional(link),
  fragments: z.array(z.object({ url: optional(link), path: optional(link), duration: amount })).nullish(),
});

const videoSchema = z.looseObject({
  title: text,
  duration: amount,
  is_live: optional(z.boolean()),
  formats: optional(z.array(z.unknown())),
  subtitles: optional(z.record(z.string(), z.array(z.unknown()))),
  entries: optional(z.array(z.unknown())),
});

export type Format = z.infer<typeof formatSchema>;

export interface Report {
  title?: string;
  seconds?: number;
  isLive: boolean;
  /** Worst first, by yt-dlp's judgement. */
  formats: Format[];
  subtitles: Format[];
}

const MOST_SUBTITLES = 32;
/** Containers that Sluice cannot read. */
const UNREADABLE = ['flv', 'f4v', 'avi', 'wmv', 'mhtml'];

const formatsIn = (list: unknown[]): Format[] => list.flatMap((one) => formatSchema.safeParse(one).data ?? []);

function onlyVideoIn(value: unknown): z.infer<typeof videoSchema> {
  const video = videoSchema.parse(value);
  if (!video.entries) return video;
  if (video.entries.length === 1) return onlyVideoIn(video.entries[0]);
  throw video.entries.length === 0
    ? new SluiceError('web-page', msg`yt-dlp found no video on this page.`)
    : new SluiceError('unsupported', msg`This page has several videos. Add the link of one video's own page.`);
}

function parse(output: string): z.infer<typeof videoSchema> {
  try {
    return onlyVideoIn(JSON.parse(output));
  } catch (cause) {
    if (cause instanceof SluiceError) throw cause;
    throw new SluiceError('bad-reply', msg`yt-dlp printed something that Sluice cannot read.`, { cause });
  }
}

/** Keeps the formats that Sluice can fetch, and throws if there are none. */
export function readReport(output: string): Report {
  const video = parse(output);
  const all = formatsIn(video.formats ?? [video]).filter(
    ({ ext = '', vcodec, acodec }) => !UNREADABLE.includes(ext) && (vcodec !== 'none' || acodec !== 'none'),
  );
  const formats = all.filter((format) => format.has_drm !== true);
  if (formats.length === 0) {
    if (all.length > 0) throw drmRefusal();
    throw new SluiceError('unsupported', msg`yt-dlp found no video on this page in a form that Sluice can fetch.`);
  }
  const subtitles = Object.entries(video.subtitles ?? {}).flatMap(([language, list]) => {
    const format = formatsIn(list).find(({ ext, protocol }) => ext === 'vtt' && protocol !== 'http_dash_segments');
    return format && /^[\w-]{1,35}$/.test(language) ? { ...format, language } : [];
  });
  return {
    title: video.title,
    seconds: video.duration,
    isLive: video.is_live ?? false,
    formats,
    subtitles: subtitles.slice(0, MOST_SUBTITLES),
  };
}
