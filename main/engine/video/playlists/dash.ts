import { DOMParser } from '@xmldom/xmldom';
import { inheritAttributes, type Representation } from 'mpd-parser';
import { SluiceError } from '../../../../common/errors.ts';
import { type Message, msg } from '../../../../common/message.ts';
import { badPlaylist, drmError, linksTooLong, tooManySegments } from '../errors.ts';
import { MAX_LINK_BYTES, MAX_SEGMENTS } from '../limits.ts';
import { segmentsOf } from './dash-segments.ts';
import { type AvailableTracks, positive, type Rendition, type Segment, type SegmentList } from './playlist.ts';

/** A segment with less than this inside its period is there only through rounding. */
const ROUNDING_SECONDS = 0.002;

export interface Manifest {
  available: AvailableTracks<Representation>;
  /** A track through every period. */
  segmentsOf(chosen: Representation): SegmentList;
}

function kindOf({ attributes: { mimeType = '', contentType, codecs = '' } }: Representation): string | undefined {
  if (/^text\/|ttml/.test(mimeType) || /^(wvtt|stpp)/.test(codecs)) return 'text';
  return contentType ?? mimeType.split('/')[0];
}

/** The library's errors, and the XML parser's, quote the manifest, so they are replaced. */
function orInvalid<Value>(read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof SluiceError ? error : badPlaylist(msg`It is not a valid DASH manifest.`);
  }
}

const unsupported = (reason: Message): SluiceError => new SluiceError('unsupported', reason);

function periodsOf(text: string, base: string, now: number): Representation[][] {
  const refuse = (reason: string): never => {
    throw new Error(reason);
  };
  if (!/<\/MPD\s*>/.test(text)) throw badPlaylist(msg`It is cut short.`);
  const parser = new DOMParser({ errorHandler: { warning() {}, error() {}, fatalError: refuse } });
  const mpd = parser.parseFromString(text.trimStart(), 'application/xml').documentElement;
  if (mpd.getElementsByTagName('ContentProtection').length > 0) throw drmError();
  for (const period of Array.from(mpd.getElementsByTagName('Period')))
    if (period.getAttribute('xlink:href') && period.getElementsByTagName('Representation').length === 0)
      throw unsupported(msg`One of the video's periods is described in another file, which Sluice does not read.`);
  // The others are mirrors, and mpd-parser would list each representation once for every combination of them.
  const parents = new Set<unknown>();
  for (const link of Array.from(mpd.getElementsByTagName('BaseURL'))) {
    if (parents.has(link.parentNode)) link.parentNode?.removeChild(link);
    else parents.add(link.parentNode);
  }
  const periods = new Map<number, Representation[]>();
  let hasKnownStart = false;
  for (const one of inheritAttributes(mpd, { manifestUri: base, NOW: now }).representationInfo) {
    if (typeof one.attributes.periodStart !== 'number' && one.attributes.type !== 'dynamic')
      throw badPlaylist(msg`It does not say when a period starts.`);
    // A live stream may announce a period before its start is known.
    if (typeof one.attributes.periodStart !== 'number' && hasKnownStart) continue;
    hasKnownStart ||= typeof one.attributes.periodStart === 'number';
    one.attributes.periodStart ??= 0;
    const start = one.attributes.periodStart;
    if (!periods.get(start)?.push(one)) periods.set(start, [one]);
  }
  const starts = [...periods.keys()];
  return [...periods].map(([start, period], index) => {
    for (const { attributes } of period) {
      const end = starts[index + 1] ?? attributes.sourceDuration;
      attributes.periodDuration ??= end ? end - start : undefined;
    }
    return period;
  });
}

/** Each period has representations of its own. This finds the one that continues `chosen`. */
function counterpart(chosen: Representation, period: Representation[]): Representation | undefined {
  const wanted = chosen.attributes;
  const distance = ({ attributes: { id, lang, codecs, height, bandwidth } }: Representation): number =>
    Number(lang !== wanted.lang) * 1e8 +
    Number(codecs?.slice(0, 3) !== wanted.codecs?.slice(0, 3)) * 1e6 +
    Math.abs((height ?? 0) - (wanted.height ?? 0)) * 10 +
    Number(id !== wanted.id) +
    Math.abs((bandwidth ?? 0) - (wanted.bandwidth ?? 0)) / 1e9;
  const kind = kindOf(chosen);
  return period
    .filter((one) => kindOf(one) === kind && (kind !== 'text' || one.attributes.lang === wanted.lang))
    .sort((a, b) => distance(a) - distance(b))[0];
}

/** A timeline may run past either end of its period. The last period's end is often rounded, so it cuts nothing. */
function withinPeriod(segments: Segment[], { attributes }: Representation, isLast: boolean): Segment[] {
  const { periodStart = 0, periodDuration = Number.POSITIVE_INFINITY } = attributes;
  return segments.filter(({ position, seconds }) => {
    const start = position / 1000 - periodStart;
    const isBefore = start < 0 && start + seconds < ROUNDING_SECONDS;
    return !isBefore && (isLast || start < periodDuration - ROUNDING_SECONDS);
  });
}

const isSameSegment = (a: Segment, b: Segment): boolean =>
  a.url === b.url && a.range?.[0] === b.range?.[0] && Math.abs(a.position - b.position) <= ROUNDING_SECONDS * 1000;

const renditionOf = (ref: Representation): Rendition<Representation> => ({
  ref,
  language: ref.attributes.lang ?? null,
  name: ref.attributes.label ?? null,
  isDefault: ref.attributes.role?.value === 'main',
});

/** `now` is the server's time, which decides what a live stream has to offer. */
export function readManifest(text: string, base: string, now: number): Manifest {
  const periods = orInvalid(() => periodsOf(text, base, now));
  const length = (period: Representation[]): number => period[0]?.attributes.periodDuration ?? Number.MAX_VALUE;
  // The longest period is the programme, and not an advertisement.
  const [main = []] = periods.toSorted((a, b) => length(b) - length(a));
  const ofKind = (kind: string): Representation[] =>
    main
      .filter((one) => kindOf(one) === kind)
      .sort((a, b) => (b.attributes.bandwidth ?? 0) - (a.attributes.bandwidth ?? 0));
  for (const kind of ['video', 'audio'])
    if (new Set(periods.map((period) => period.some((one) => kindOf(one) === kind))).size > 1)
      throw unsupported(msg`One of the video's periods lacks sound or picture, so they cannot be joined.`);
  return {
    available: {
      variants: ofKind('video').map((ref) => ({
        ref,
        width: positive(ref.attributes.width),
        height: positive(ref.attributes.height),
        bitrate: positive(ref.attributes.bandwidth),
        isAudioOnly: false,
      })),
      audio: main
        .filter((one) => kindOf(one) === 'audio')
        .map((ref) => ({ ...renditionOf(ref), bitrate: ref.attributes.bandwidth })),
      subtitles: ofKind('text').map(renditionOf),
    },
    segmentsOf(chosen) {
      const segments: Segment[] = [];
      let linkBytes = 0;
      for (const period of periods) {
        const one = period === main ? chosen : counterpart(chosen, period);
        if (!one) continue;
        const listed = orInvalid(() => segmentsOf(one, now));
        for (const segment of withinPeriod(listed, one, period === periods.at(-1))) {
          const last = segments.at(-1);
          // Both periods list a segment that lies across their border.
          if (last && last.timeline !== segment.timeline && isSameSegment(last, segment)) continue;
          if (last && segment.position <= last.position) throw badPlaylist(msg`Its segments are out of order.`);
          linkBytes += segment.url.length;
          segments.push(segment);
        }
        if (linkBytes > MAX_LINK_BYTES) throw linksTooLong();
        if (segments.length > MAX_SEGMENTS) throw tooManySegments();
      }
      return { segments, isLive: chosen.attributes.type === 'dynamic' };
    },
  };
}
