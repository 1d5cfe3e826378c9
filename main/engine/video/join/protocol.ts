import type { Outcome } from '../../../../common/errors.ts';
import type { Gap } from '../errors.ts';
import type { TrackKind } from '../playlists/choose.ts';
import type { Span } from '../segment-store.ts';

export type Container = 'mp4' | 'webm' | 'mkv';

export interface JoinOrder {
  storePath: string;
  outputPath: string;
  tracks: TrackKind[];
  /** Used if it can hold the codecs. */
  container: Container;
  /** A fragmented MP4 plays while it is written, and needs no index in memory. */
  isFragmented: boolean;
}

export interface JoinSegment {
  /** Seconds into the video, by the playlist. */
  start: number;
  seconds: number;
  slack: number;
  timeline: number;
  /** The recording was interrupted before it. */
  followsBreak: boolean;
  isOptional?: boolean;
  fileSize?: number;
  /** Undefined when the segment cannot be had. */
  data?: Span;
  init?: Span;
}

export interface JoinResult {
  container: Container;
  gaps: Gap[];
  /** Seconds that were added to the first track's timestamps, in each timeline. */
  offsets: Map<number, number>;
  /** Nothing could be read, so there is no file. */
  isEmpty: boolean;
}

/** What the joining thread asks of the download. */
export interface SegmentSupply {
  /** Waits until the segment is on the disk or given up. Undefined past the track's end. */
  segment(track: number, index: number): Promise<JoinSegment | undefined>;
  refetch(track: number, index: number): Promise<JoinSegment | undefined>;
}

export interface JoinThread {
  join(order: JoinOrder): Promise<Outcome<JoinResult>>;
}
