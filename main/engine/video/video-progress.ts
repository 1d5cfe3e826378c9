import type { ConnectionView } from '../../../common/downloads.ts';
import type { Progress } from '../task.ts';
import type { SegmentFetcher } from './segment-fetcher.ts';
import type { SegmentStore } from './segment-store.ts';
import type { TrackState } from './track-state.ts';

export interface Snapshot {
  tracks: TrackState[];
  store: SegmentStore;
  fetcher: SegmentFetcher;
  /** How many segments of the first track the joining thread has taken. Undefined until all are fetched. */
  joined: number | undefined;
  now: number;
}

export function videoProgress({ tracks, store, fetcher, joined, now }: Snapshot): Omit<Progress, 'checksumResults'> {
  let [stored, estimate, done, total, seconds] = [0, 0, 0, 0, 0];
  let isSizeEstimated = false;
  for (const { items, index } of tracks) {
    const have = { bytes: 0, count: 0 };
    let unsized = 0;
    for (const { id, state, segment } of items) {
      if (state === 'stored') {
        have.bytes += store.entries.get(id)?.span.length ?? 0;
        have.count++;
        if (index === 0) seconds += segment.seconds;
      } else if (segment.range) estimate += segment.range[1] - segment.range[0];
      else if (state !== 'missing') unsized++;
    }
    isSizeEstimated ||= unsized > 0;
    estimate += have.bytes + (unsized * have.bytes) / Math.max(1, have.count);
    stored += have.bytes;
    done += have.count;
    total += items.length;
  }
  const connections: ConnectionView[] = [];
  for (const { host, startedAt, received, length } of fetcher.hedger.meters) {
    if (host && startedAt !== undefined)
      connections.push({
        host,
        position: received,
        end: length ?? received,
        speed: (received * 1000) / Math.max(100, now - startedAt),
      });
  }
  const received = connections.reduce((sum, { position }) => sum + position, stored);
  const { isLive } = store.header;
  const isOpenEnded = isLive && joined === undefined;
  return {
    size: isOpenEnded || estimate === 0 ? null : Math.max(received, Math.round(estimate)),
    received,
    fetched: fetcher.fetched,
    resumable: true,
    ranges: received > 0 ? [[0, received]] : [],
    connections,
    video: {
      isSizeEstimated,
      segmentsDone: done,
      segments: isOpenEnded ? null : total,
      joining: joined === undefined ? null : Math.min(1, joined / Math.max(1, tracks[0]?.items.length ?? 0)),
      isLive,
      seconds,
    },
  };
}
