import type { ByteRange } from '../../../../common/downloads.ts';
import { MAX_URL_LENGTH } from '../../../../common/limits.ts';
import { msg } from '../../../../common/message.ts';
import { VerbatimUrl } from '../../../../common/verbatim-url.ts';
import type { LanguageChoice, QualityChoice } from '../../../../common/video.ts';
import { badPlaylist, linksTooLong } from '../errors.ts';
import { MAX_LINK_BYTES } from '../limits.ts';

export interface Resource {
  url: string;
  range?: ByteRange;
  /** AES-128. The initialization vector is in hex. */
  key?: { url: string; iv: string };
}

/** Where a segment belongs in its track. */
export interface Placement {
  /** Orders the segments, and stays the same when the playlist is read again. */
  position: number;
  /** A segment at a later position than this does not follow directly. */
  nextPosition: number;
  /** 0 when the playlist does not say. */
  seconds: number;
  /** How much shorter than `seconds` a whole segment may be. */
  slack: number;
  /** Timestamps start afresh where this changes: at a discontinuity, or in a new period. */
  timeline: number;
}

export interface Segment extends Resource, Placement {
  init?: Resource;
  /** It is a whole media file of any size, to be fetched in ranges. */
  isFile?: boolean;
  /** It is one range of a file of this size. */
  fileSize?: number;
  /** The playlist says that it does not exist. */
  isGap?: boolean;
  /** It may exist only through rounding, so its absence is no gap. */
  isOptional?: boolean;
}

export interface SegmentList {
  segments: Segment[];
  isLive: boolean;
}

export interface Variant<Ref> extends QualityChoice {
  ref: Ref;
  isAudioOnly: boolean;
  audioGroup?: string;
  subtitleGroup?: string;
}

export interface Rendition<Ref> extends LanguageChoice {
  /** Undefined for sound that is in the variant's own segments. */
  ref: Ref | undefined;
  group?: string;
  bitrate?: number;
}

/** What a master playlist or a manifest offers. A `Ref` leads to a track's segments. */
export interface AvailableTracks<Ref> {
  variants: Variant<Ref>[];
  audio: Rendition<Ref>[];
  subtitles: Rendition<Ref>[];
}

/** Every link in a playlist passes through here, so that none can name a local file or another protocol. */
export function webLink(link: string, base?: string): string {
  const url = link.length <= MAX_URL_LENGTH && VerbatimUrl.parse(link, base === undefined ? undefined : new URL(base));
  if (url && (url.protocol === 'http:' || url.protocol === 'https:')) return url.href;
  throw badPlaylist(msg`It names something that is not an HTTP or HTTPS link.`);
}

/** Resolves one playlist's links, up to the limit on their total length. */
export function linkResolver(base: string): (link: string) => string {
  let total = 0;
  return (link) => {
    const url = webLink(link, base);
    total += url.length;
    if (total > MAX_LINK_BYTES) throw linksTooLong();
    return url;
  };
}

export function byteRange(start: number, length: number): ByteRange {
  if (start >= 0 && length > 0 && [start, start + length].every(Number.isSafeInteger)) return [start, start + length];
  throw badPlaylist(msg`It has an invalid byte range.`);
}

export const positive = (value: unknown): number | null =>
  Number.isFinite(Number(value)) && Number(value) > 0 ? Number(value) : null;
