import { type Link, type Representation, toPlaylists } from 'mpd-parser';
import { msg } from '../../../../common/message.ts';
import { badPlaylist, linksTooLong, tooManySegments } from '../errors.ts';
import { MAX_LINK_BYTES, MAX_SEGMENTS } from '../limits.ts';
import { byteRange, type Resource, type Segment, webLink } from './playlist.ts';

/** How far back a live stream is recorded when only the clock tells which segments exist. */
const LIVE_WINDOW_SECONDS = 60;
const LEFTOVER_SECONDS = 0.1;
/** Positions are in milliseconds, and rounding may part neighbours by this much. */
const ROUNDING_MS = 2;
/** A template may pad a number to this many digits. */
const WIDEST_NUMBER = 99;

const resourceOf = ({ resolvedUri, byterange }: Link): Resource => ({
  url: webLink(resolvedUri),
  range: byterange && byteRange(Number(byterange.offset), Number(byterange.length)),
});

/** An upper bound on the length of one segment's links. */
function linkBytesOf({ attributes: { baseUrl, id = '' }, segmentInfo: { template } }: Representation): number {
  const text = JSON.stringify(template ?? '');
  const identifiers = (text.split('$').length - 1) / 2;
  return baseUrl.length + text.length + identifiers * Math.max(String(id).length, WIDEST_NUMBER);
}

function requireCount(count: number, linkBytes: number): void {
  if (count > MAX_SEGMENTS) throw tooManySegments();
  if (count * linkBytes > MAX_LINK_BYTES) throw linksTooLong();
  if (!(count >= 0)) throw badPlaylist(msg`It does not say how long the video is.`);
}

/** Works out every count before mpd-parser does, which would expand a few bytes into any number of segments. */
function bounded(representation: Representation, now: number): Representation {
  const { attributes, segmentInfo } = structuredClone(representation);
  const { template, list, segmentTimeline } = segmentInfo;
  const timing = template ?? list ?? {};
  const { timescale = 1, startNumber = 1, presentationTimeOffset = 0 } = timing;
  const { periodStart = 0, periodDuration, availabilityStartTime = 0 } = attributes;
  const isLive = attributes.type === 'dynamic';
  const elapsed = now / 1000 - availabilityStartTime - periodStart;
  const length = isLive ? Math.min(elapsed, periodDuration ?? elapsed) : (periodDuration ?? Number.NaN);
  if (
    /%0\d{3}/.test(
      JSON.stringify(template ?? '')
        .match(/\$\w+%0\d+d\$/g)
        ?.join() ?? '',
    )
  )
    throw badPlaylist(msg`It has an invalid template.`);
  attributes.sourceDuration = periodDuration;
  const linkBytes = linkBytesOf(representation);

  if (segmentTimeline) {
    delete timing.duration;
    let [time, total] = [0, 0];
    for (const [index, entry] of segmentTimeline.entries()) {
      const { d = 0, r = 0 } = entry;
      time = entry.t ?? time;
      const until = segmentTimeline[index + 1]?.t ?? presentationTimeOffset + length * timescale;
      const count = r >= 0 ? r + 1 : Math.max(0, (isLive ? Math.floor : Math.ceil)((until - time) / d));
      total += count;
      requireCount(d > 0 ? total : Number.NaN, linkBytes);
      entry.r = count - 1;
      time += count * d;
    }
    segmentInfo.segmentTimeline = segmentTimeline.filter(({ r = 0 }) => r >= 0);
  } else if (list) {
    attributes.type = 'static';
    list.endNumber = list.segmentUrls?.length ?? 0;
    list.duration ??= (periodDuration ?? 1) * timescale;
    requireCount(list.endNumber, linkBytes);
  } else if (timing.duration) {
    const seconds = timing.duration / timescale;
    const stated =
      timing.endNumber === undefined ? Number.POSITIVE_INFINITY : Number(timing.endNumber) - startNumber + 1;
    const hasEnded = !isLive || length < elapsed;
    // mpd-parser takes this for a count.
    timing.endNumber = Math.min(stated, hasEnded ? Math.ceil(length / seconds - 1e-6) : Math.floor(length / seconds));
    // Sound runs a frame or two past the picture, and ffmpeg puts those in a segment that its manifest does not count.
    const isAudio = (attributes.contentType ?? attributes.mimeType)?.startsWith('audio');
    if (isAudio && !isLive && timing.endNumber < stated && timing.endNumber * seconds - length < LEFTOVER_SECONDS)
      timing.endNumber++;
    const depth = Math.min(attributes.timeShiftBufferDepth ?? LIVE_WINDOW_SECONDS, LIVE_WINDOW_SECONDS);
    // The oldest segment is about to be removed.
    attributes.timeShiftBufferDepth = Math.max(seconds, depth - seconds);
    requireCount(isLive ? depth / seconds : timing.endNumber, linkBytes);
  }
  return { attributes, segmentInfo };
}

/** The segments of one representation in one period. */
export function segmentsOf(representation: Representation, now: number): Segment[] {
  const { attributes, segmentInfo } = representation;
  const { periodStart: timeline = 0, periodDuration = 0 } = attributes;
  const { template, list, segmentTimeline } = segmentInfo;
  if (!template && !list) {
    const position = Math.round(timeline * 1000);
    const url = webLink(attributes.baseUrl);
    return [{ url, isFile: true, position, nextPosition: position, seconds: periodDuration, slack: 1, timeline }];
  }
  const listed = toPlaylists([bounded(representation, now)])[0]?.segments ?? [];
  const { duration = 0, timescale = 1, presentationTimeOffset = 0 } = template ?? list ?? {};
  // mpd-parser subtracts the offset from times that never included it.
  const correction = segmentTimeline ? 0 : presentationTimeOffset / timescale;
  return listed.map((segment, index) => {
    const start = segment.presentationTime + correction;
    const seconds = Math.max(0, segment.duration || 0);
    if (!Number.isFinite(start + seconds)) throw badPlaylist(msg`A segment in it has no valid duration.`);
    const { map } = segment;
    return {
      ...resourceOf(segment),
      init: map && (map.uri || map.byterange) ? resourceOf(map) : undefined,
      position: Math.round(start * 1000),
      nextPosition: Math.round((start + seconds) * 1000) + ROUNDING_MS,
      seconds,
      // Without a timeline, durations are only averages.
      slack: segmentTimeline ? 0.15 : Math.max(1, duration / timescale),
      timeline,
      isOptional: !segmentTimeline && !list && index > 0 && index === listed.length - 1 && seconds < LEFTOVER_SECONDS,
    };
  });
}
