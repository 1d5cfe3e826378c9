// RFC 8216. m3u8-parser 7.2 is not used: it drops EXT-X-GAP, lists FairPlay segments as if they had no key, throws on
// a short IV, and has no limit on segments. Working around those would take as much code as this reader.
import type { ByteRange } from '../../../../common/downloads.ts';
import { msg } from '../../../../common/message.ts';
import { badPlaylist, drmError, tooManySegments } from '../errors.ts';
import { MAX_SEGMENTS } from '../limits.ts';
import {
  type AvailableTracks,
  byteRange,
  linkResolver,
  positive,
  type Resource,
  type Segment,
  type SegmentList,
} from './playlist.ts';

const AUDIO_CODEC = /^\s*(mp4a|ac-3|ec-3|opus|flac|alac)/i;

/** A link has no tag. */
function* linesOf(text: string): Generator<{ tag?: string; value: string }> {
  for (const [untrimmed] of text.matchAll(/[^\r\n]+/g)) {
    const line = untrimmed.trim();
    const [, tag, value = ''] = /^#(EXT[\w-]*):?(.*)$/s.exec(line) ?? [];
    if (tag) yield { tag, value };
    else if (line && !line.startsWith('#')) yield { value: line };
  }
}

const attributesOf = (list: string): Map<string, string> =>
  new Map(
    [...list.matchAll(/(?:^|,)\s*([\w-]+)=(?:"([^"]*)"|([^,]*))/g)].map(([, name = '', quoted, plain = '']) => [
      name,
      quoted ?? plain.trim(),
    ]),
  );

export const isMasterPlaylist = (text: string): boolean => /^[ \t]*#EXT-X-STREAM-INF/m.test(text);

export function readMasterPlaylist(text: string, base: string): AvailableTracks<string> {
  const resolve = linkResolver(base);
  const available: AvailableTracks<string> = { variants: [], audio: [], subtitles: [] };
  let variant: Map<string, string> | undefined;
  for (const { tag, value } of linesOf(text)) {
    if (tag === 'EXT-X-STREAM-INF') variant = attributesOf(value);
    else if (tag === 'EXT-X-MEDIA') {
      const media = attributesOf(value);
      const [type, uri] = [media.get('TYPE'), media.get('URI')];
      if (type !== 'AUDIO' && type !== 'SUBTITLES') continue;
      (type === 'AUDIO' ? available.audio : available.subtitles).push({
        ref: uri === undefined ? undefined : resolve(uri),
        group: media.get('GROUP-ID'),
        language: media.get('LANGUAGE') ?? null,
        name: media.get('NAME') ?? null,
        isDefault: media.get('DEFAULT') === 'YES',
      });
    } else if (!tag && variant) {
      const [width, height] = variant.get('RESOLUTION')?.split('x') ?? [];
      const codecs = variant.get('CODECS')?.split(',');
      available.variants.push({
        ref: resolve(value),
        width: positive(width),
        height: positive(height),
        bitrate: positive(variant.get('BANDWIDTH')),
        isAudioOnly: !height && Boolean(codecs?.every((codec) => AUDIO_CODEC.test(codec))),
        audioGroup: variant.get('AUDIO'),
        subtitleGroup: variant.get('SUBTITLES'),
      });
      variant = undefined;
    }
  }
  return available;
}

function rangeOf(text: string | undefined, previous?: ByteRange): ByteRange | undefined {
  if (text === undefined) return undefined;
  const [length, start = previous?.[1] ?? 0] = text.split('@');
  return byteRange(Number(start), Number(length));
}

function wholeNumber(text: string): number {
  if (/^\d{1,15}$/.test(text.trim())) return Number(text);
  throw badPlaylist(msg`It has an invalid sequence number.`);
}

type Key = { url: string; iv?: string } | 'drm' | undefined;

function keyOf(attributes: Map<string, string>, resolve: (link: string) => string): Key {
  const [method, uri = ''] = [attributes.get('METHOD'), attributes.get('URI')];
  if (method === 'NONE') return undefined;
  if (method !== 'AES-128' || (attributes.get('KEYFORMAT') ?? 'identity') !== 'identity' || uri.startsWith('skd:'))
    return 'drm';
  const iv = attributes.get('IV')?.replace(/^0x/i, '');
  if (iv !== undefined && !/^[\da-f]{1,32}$/i.test(iv)) throw badPlaylist(msg`It has an invalid key.`);
  return { url: /^data:[^,]*;base64,/.test(uri) ? uri : resolve(uri), iv };
}

export function readMediaPlaylist(text: string, base: string): SegmentList {
  const resolve = linkResolver(base);
  const segments: Segment[] = [];
  let [position, timeline, isLive] = [0, 0, true];
  let key: Key;
  let isKeyNew = false;
  let init: Resource | undefined;
  let next: { duration?: string; range?: string; isGap?: boolean } = {};

  function currentKey(): Resource['key'] {
    if (key === 'drm') throw drmError();
    return key && { url: key.url, iv: (key.iv ?? position.toString(16)).padStart(32, '0') };
  }

  for (const { tag, value } of linesOf(text)) {
    if (tag === 'EXTINF') next.duration = value.split(',', 1)[0];
    else if (tag === 'EXT-X-BYTERANGE') next.range = value;
    else if (tag === 'EXT-X-GAP') next.isGap = true;
    else if (tag === 'EXT-X-DISCONTINUITY') timeline++;
    else if (tag === 'EXT-X-DISCONTINUITY-SEQUENCE' && segments.length === 0) timeline += wholeNumber(value);
    else if (tag === 'EXT-X-MEDIA-SEQUENCE' && segments.length === 0) position = wholeNumber(value);
    else if (tag === 'EXT-X-ENDLIST') isLive = false;
    else if (tag === 'EXT-X-KEY') {
      const offered = keyOf(attributesOf(value), resolve);
      // The same segments may have a plain key and a DRM system's beside it.
      if (offered !== 'drm' || !isKeyNew || !key) key = offered;
      isKeyNew = true;
    } else if (tag === 'EXT-X-MAP') {
      const map = attributesOf(value);
      init = { url: resolve(map.get('URI') ?? ''), range: rangeOf(map.get('BYTERANGE')), key: currentKey() };
    } else if (!tag) {
      const seconds = Number.parseFloat(next.duration ?? '');
      if (!(seconds >= 0 && seconds < 1e7)) throw badPlaylist(msg`A segment in it has no valid duration.`);
      if (segments.length === MAX_SEGMENTS) throw tooManySegments();
      segments.push({
        url: resolve(value),
        range: rangeOf(next.range, segments.at(-1)?.range),
        key: currentKey(),
        init,
        isGap: next.isGap,
        seconds,
        // Older playlists round to whole seconds.
        slack: next.duration?.includes('.') ? 0.15 : 1,
        timeline,
        position,
        nextPosition: ++position,
      });
      next = {};
      isKeyNew = false;
    }
  }
  // A finished video's playlist without its last line may have lost segments too.
  if (isLive && /^#EXT-X-PLAYLIST-TYPE:\s*VOD/m.test(text)) throw badPlaylist(msg`It is cut short.`);
  return { segments, isLive };
}
