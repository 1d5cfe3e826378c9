import { closeSync, fdatasyncSync, openSync } from 'node:fs';
import { startOf } from './continuity.ts';
import { formatChanges, OutputStream, startOutput } from './muxer.ts';
import type { JoinOrder, JoinResult, SegmentSupply } from './protocol.ts';
import { type Batch, TrackReader } from './track-reader.ts';

/** A track at a discontinuity waits for the others to reach theirs, if they do within this time. */
const DISCONTINUITY_WAIT_SECONDS = 1;
/** Tracks that start further apart than this do not share a clock. */
const SHARED_CLOCK_SECONDS = 30;
/** An audio encoder's first samples lie before zero, and stay there so that players skip them. */
const PRIMING_SECONDS = 0.2;

interface Track {
  batches: AsyncGenerator<Batch, void>;
  next: Batch | undefined;
  streams: Map<string, OutputStream>;
  /** Seconds from its timestamps to the file's. */
  offset: number;
}

const endOf = ({ streams }: Track): number => Math.max(0, ...[...streams.values()].map(({ end }) => end));

function nextTime(track: Track): number {
  if (!track.next) return Number.POSITIVE_INFINITY;
  return track.next.startsAfresh ? endOf(track) + DISCONTINUITY_WAIT_SECONDS : startOf(track.next.runs) + track.offset;
}

/** Places what follows a discontinuity right after what is written. One offset for all tracks keeps them in step. */
function realign(tracks: Track[]): void {
  const least = ({ next, streams }: Track): number =>
    Math.max(...(next?.runs ?? []).map(({ encoding, start }) => (streams.get(encoding.type)?.end ?? 0) - start));
  const hasClock = ({ next }: Track): boolean => !next?.runs[0]?.isUntimed;
  const shared = Math.max(...tracks.filter(hasClock).map(least));
  const isPriming = shared > 0 && shared < PRIMING_SECONDS && tracks.every((track) => endOf(track) === 0);
  for (const track of tracks) {
    const sharesClock = hasClock(track) && shared - least(track) <= SHARED_CLOCK_SECONDS;
    track.offset = !sharesClock ? least(track) : isPriming ? 0 : shared;
    if (track.next) track.next.startsAfresh = false;
  }
}

async function join(order: JoinOrder, readers: TrackReader[], file: number): Promise<JoinResult> {
  const tracks = await Promise.all(
    readers.map(async (reader): Promise<Track> => {
      const batches = reader.batches();
      const next = (await batches.next()).value ?? undefined;
      const streams = new Map(next?.runs.map(({ encoding }) => [encoding.type, new OutputStream(encoding)]));
      return { batches, next, streams, offset: 0 };
    }),
  );
  const offsets = new Map<number, number>();
  const gaps = () => readers.flatMap((reader) => reader.gaps);
  const streams = tracks.flatMap((track) => [...track.streams.values()]);
  if (streams.length === 0) return { container: order.container, gaps: gaps(), offsets, isEmpty: true };

  const { output, container } = await startOutput(file, streams, order);
  realign(tracks.filter(({ next }) => next));
  for (;;) {
    const track = tracks.reduce((a, b) => (nextTime(b) < nextTime(a) ? b : a));
    const batch = track.next;
    if (!batch) break;
    if (batch.startsAfresh) realign(tracks.filter(({ next }) => next?.startsAfresh));
    if (track === tracks[0] && !offsets.has(batch.timeline)) offsets.set(batch.timeline, track.offset);
    for (const run of batch.runs) {
      const stream = track.streams.get(run.encoding.type);
      if (!stream) throw formatChanges();
      await stream.add(run, track.offset);
    }
    track.next = (await track.batches.next()).value ?? undefined;
    // The muxer holds the other tracks' packets back for as long as this one may bring more.
    if (!track.next) for (const { source } of track.streams.values()) source.close();
  }
  await output.finalize();
  fdatasyncSync(file);
  return { container, gaps: gaps(), offsets, isEmpty: false };
}

/** Copies every track's packets into one file, and tells which time is missing from it. */
export async function joinTracks(order: JoinOrder, supply: SegmentSupply): Promise<JoinResult> {
  const store = openSync(order.storePath, 'r');
  const file = openSync(order.outputPath, 'wx');
  try {
    return await join(
      order,
      order.tracks.map((kind, index) => new TrackReader(store, supply, index, kind)),
      file,
    );
  } finally {
    closeSync(file);
    closeSync(store);
  }
}
