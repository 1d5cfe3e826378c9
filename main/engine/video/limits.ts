import { MiB } from '../../../common/limits.ts';

export const MAX_PLAYLIST_BYTES = 16 * MiB;
/** In one track. That is 55 hours in segments of two seconds. */
export const MAX_SEGMENTS = 100_000;
/** All of a playlist's links, once resolved. A long base or template would otherwise multiply into gigabytes. */
export const MAX_LINK_BYTES = 64 * MiB;
/** A segment is held in memory while it is checked. */
export const MAX_SEGMENT_BYTES = 128 * MiB;
export const MAX_SUBTITLE_TRACKS = 50;
/** A track that is one file is fetched in ranges of this size. */
export const PIECE_BYTES = 2 * MiB;
