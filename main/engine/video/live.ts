import { SluiceError } from '../../../common/errors.ts';
import { type Message, msg } from '../../../common/message.ts';
import type { Clock } from '../../net/clock.ts';
import { MAX_SEGMENTS } from './limits.ts';
import type { Placement, SegmentList } from './playlists/playlist.ts';
import type { SegmentQueue } from './segment-queue.ts';
import type { SegmentStore } from './segment-store.ts';
import type { Item, TrackState } from './track-state.ts';

/** A playlist that has not grown for this long, and for several segments' time, has ended without saying so. */
const ENDED_AFTER_MS = 30_000;
const ENDED_AFTER_SEGMENTS = 6;

const follows = (segment: Placement, last: Item | undefined): boolean =>
  !last || segment.position <= last.segment.nextPosition;

/** Fills a track with what earlier runs recorded, and what the playlist lists now. Returns whether time was skipped. */
export function restoreRecording(track: TrackState, store: SegmentStore): boolean {
  const known = new Map<number, Item['segment']>();
  for (const { segment } of store.entries.values())
    if (segment?.track === track.index) known.set(segment.position, { ...segment, init: undefined });
  for (const segment of track.listed?.segments ?? []) known.set(segment.position, segment);
  for (const segment of [...known.values()].sort((a, b) => a.position - b.position)) {
    const item = track.add(segment, !follows(segment, track.items.at(-1)));
    const entry = store.entries.get(item.id);
    if (entry?.span.length) item.state = 'stored';
    else if (!segment.url) item.state = 'missing';
  }
  return track.items.some(({ followsBreak }) => followsBreak);
}

/** Adds the new segments. Those that came and went between two readings become a gap. */
async function extend(track: TrackState, { segments }: SegmentList, queue: SegmentQueue): Promise<void> {
  for (const segment of segments) {
    const known = track.at(segment.position);
    const last = track.items.at(-1)?.segment;
    if (known) known.segment = segment;
    if (known || (last && segment.position <= last.position)) continue;
    const isAfterLoss = last && segment.position > last.nextPosition;
    if (isAfterLoss) {
      const seconds = ((segment.position - last.nextPosition) / (last.nextPosition - last.position)) * last.seconds;
      await queue.markLost(
        track.add({
          position: last.nextPosition,
          nextPosition: segment.position,
          seconds,
          slack: 0,
          timeline: last.timeline,
        }),
      );
    }
    track.add(segment);
  }
}

export interface Following {
  queue: SegmentQueue;
  clock: Clock;
  signal: AbortSignal;
  /** Reads the playlists from the top, for fresh links. */
  renew(): Promise<void>;
  note(text: Message): void;
}

/** Reads a live track's playlist again and again, until the stream ends or the signal is aborted. */
export async function follow(track: TrackState, { queue, clock, signal, renew, note }: Following): Promise<void> {
  const reload = async (): Promise<SegmentList | undefined> => track.listed?.reload?.(signal);
  let grewAt = clock.now();
  try {
    for (let isLive = track.listed?.isLive; isLive; ) {
      const segmentMs = (track.items.at(-1)?.segment.seconds || 2) * 1000;
      await clock.sleep(Math.min(5000, Math.max(200, segmentMs / 2)), signal);
      const endedAfterMs = Math.max(ENDED_AFTER_MS, ENDED_AFTER_SEGMENTS * segmentMs);
      const list = await reload()
        .catch(async (error: unknown) => {
          if (
            !(error instanceof SluiceError) ||
            !['access-denied', 'not-found', 'http-error', 'unsupported'].includes(error.code)
          )
            throw error;
          await renew();
          return reload();
        })
        .catch((error: unknown) => {
          // A playlist may be read while it is being written, or be an error page for a moment.
          const isGarbled = error instanceof SluiceError && ['bad-reply', 'unsupported'].includes(error.code);
          if (!isGarbled || clock.now() - grewAt > endedAfterMs) throw error;
          return { segments: [], isLive: true };
        });
      signal.throwIfAborted();
      const before = track.items.length;
      if (list) await extend(track, list, queue);
      queue.update();
      isLive = list?.isLive;
      if (track.items.length > before) grewAt = clock.now();
      if (track.items.length >= MAX_SEGMENTS)
        return note(msg`The recording has reached the limit on segments, so it is saved.`);
      if (clock.now() - grewAt > endedAfterMs)
        return track.kind === 'subtitles'
          ? undefined
          : note(msg`The live stream has stopped, so the recording is saved.`);
    }
  } catch (error) {
    if (signal.aborted) return;
    if (!(error instanceof SluiceError)) throw error;
    note(msg`The live stream can no longer be read, so the recording is saved. ${error}`);
  } finally {
    track.isComplete = true;
    queue.update();
  }
}
