import type { TrackKind } from './playlists/choose.ts';
import type { Placement, Segment } from './playlists/playlist.ts';
import type { Track } from './playlists/read-tracks.ts';

/** One segment of the download. */
export interface Item {
  id: string;
  track: TrackState;
  /** One that an earlier run recorded, or that a live stream has dropped, has no link. */
  segment: Placement & Partial<Segment>;
  /** Seconds into the video. */
  start: number;
  followsBreak: boolean;
  state: 'waiting' | 'fetching' | 'stored' | 'missing';
}

/** A track's segments in playing order. A live track's list grows. */
export class TrackState {
  readonly index: number;
  readonly kind: TrackKind;
  readonly label: string;
  readonly items: Item[] = [];
  /** The latest reading of its playlist. */
  listed: Track | undefined;
  /** No more segments will be added. */
  isComplete = false;
  readonly #byPosition = new Map<number, Item>();
  #cursor = 0;

  constructor(index: number, { kind, label }: Pick<Track, 'kind' | 'label'>) {
    this.index = index;
    this.kind = kind;
    this.label = label;
  }

  get nextWaiting(): Item | undefined {
    while (this.items[this.#cursor] && this.items[this.#cursor]?.state !== 'waiting') this.#cursor++;
    return this.items[this.#cursor];
  }

  at(position: number): Item | undefined {
    return this.#byPosition.get(position);
  }

  add(segment: Item['segment'], followsBreak = false): Item {
    const last = this.items.at(-1);
    const start = last ? last.start + last.segment.seconds : 0;
    const item: Item = {
      id: `${this.index}:${segment.position}`,
      track: this,
      segment,
      start,
      followsBreak,
      state: 'waiting',
    };
    this.items.push(item);
    this.#byPosition.set(segment.position, item);
    return item;
  }

  /** Ends the track before the first segment that is still on its way. */
  cutShort(): void {
    const first = this.items.findIndex(({ state }) => state === 'waiting' || state === 'fetching');
    if (first >= 0) this.items.length = first;
    this.isComplete = true;
  }
}
