import { EventEmitter, once } from 'node:events';
import { SluiceError } from '../../../common/errors.ts';
import { MiB } from '../../../common/limits.ts';
import { msg } from '../../../common/message.ts';
import { fingerprint } from '../../files/fingerprint.ts';
import type { JoinSegment, SegmentSupply } from './join/protocol.ts';
import type { Resource, Segment } from './playlists/playlist.ts';
import { isWholeMedia, subtitleFormat } from './segment-check.ts';
import type { SegmentFetcher } from './segment-fetcher.ts';
import type { SegmentStore } from './segment-store.ts';
import type { Context, StreamClient } from './stream-client.ts';
import type { Item, TrackState } from './track-state.ts';

const MOST_IN_FLIGHT = 16;
/** Used until the segments' size is known, and under a speed limit, where a pause would only lose more. */
const FEW_IN_FLIGHT = 6;
const BYTES_IN_FLIGHT = 48 * MiB;
/** After this many in a row, the link is at fault and not the segments. */
const MOST_MISSING_IN_A_ROW = 48;

interface Parts {
  context: Context;
  store: SegmentStore;
  fetcher: SegmentFetcher;
  tracks: TrackState[];
  allowsGaps: boolean;
  /** Ends the requests. */
  signal: AbortSignal;
  /** Ends all waiting too. */
  stopped: AbortSignal;
  /** Ends the download. */
  fail(error: unknown): void;
}

/** Fetches the segments into the store, earliest first and several at once, and hands them to the joining thread. */
export class SegmentQueue implements SegmentSupply {
  /** Why the first missing segment is missing. */
  cause: SluiceError | undefined;
  readonly #parts: Parts;
  readonly #changes = new EventEmitter().setMaxListeners(0);
  readonly #running = new Set<Promise<unknown>>();
  readonly #inits = new Map<string, Promise<SluiceError | undefined>>();
  #usualBytes: number | undefined;
  #missingInARow = 0;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  get isFetched(): boolean {
    return this.#running.size === 0 && this.#parts.tracks.every((track) => track.isComplete && !track.nextWaiting);
  }

  /** Call it whenever a track has changed. */
  update(): void {
    const { tracks, signal, fail } = this.#parts;
    while (!signal.aborted && this.#running.size < this.#mostInFlight()) {
      const [item] = tracks.flatMap(({ nextWaiting }) => nextWaiting ?? []).sort((a, b) => a.start - b.start);
      if (!item) break;
      item.state = 'fetching';
      const work: Promise<unknown> = this.#settle(item)
        .catch(fail)
        .finally(() => {
          this.#running.delete(work);
          this.update();
        });
      this.#running.add(work);
    }
    this.#changes.emit('change');
  }

  async until(isMet: () => boolean, signal = this.#parts.stopped): Promise<void> {
    while (!isMet()) await once(this.#changes, 'change', { signal });
  }

  /** Waits for the requests that an abort has cut off. */
  async drain(): Promise<void> {
    await Promise.all(this.#running);
  }

  readonly segment = async (trackIndex: number, index: number): Promise<JoinSegment | undefined> => {
    const track = this.#parts.tracks[trackIndex] as TrackState;
    await this.until(() => {
      const state = track.items[index]?.state;
      return state ? state === 'stored' || state === 'missing' : track.isComplete;
    });
    const item = track.items[index];
    if (!item) return undefined;
    const { entries } = this.#parts.store;
    const entry = item.state === 'stored' ? entries.get(item.id) : undefined;
    const { seconds, slack, timeline, isOptional, fileSize } = item.segment;
    const init = entries.get(entry?.segment?.init ?? '')?.span;
    return {
      start: item.start,
      followsBreak: item.followsBreak,
      seconds,
      slack,
      timeline,
      isOptional,
      fileSize,
      data: entry?.span,
      init,
    };
  };

  readonly refetch = async (trackIndex: number, index: number): Promise<JoinSegment | undefined> => {
    const item = this.#parts.tracks[trackIndex]?.items[index];
    if (item?.segment.url) await this.#fetch(item, true).catch(this.#parts.fail);
    return this.segment(trackIndex, index);
  };

  /** Whether the server still has the video that is on the disk, judged by a stored segment of each track. */
  async isSameVideo(): Promise<boolean> {
    for (const track of this.#parts.tracks)
      if (track.kind !== 'subtitles' && !(await this.#isSame(track))) return false;
    return true;
  }

  async #isSame(track: TrackState): Promise<boolean> {
    const { store } = this.#parts;
    const lengthOf = ({ id }: Item): number => store.entries.get(id)?.span.length ?? 0;
    const [item] = track.items.filter(({ state }) => state === 'stored').sort((a, b) => lengthOf(a) - lengthOf(b));
    const entry = item && store.entries.get(item.id);
    if (!item || !entry) {
      // Nothing shows that its initialization segments are still right, so they are fetched again.
      for (const id of store.entries.keys()) if (id.startsWith(`${track.index}:init:`)) store.entries.delete(id);
      return true;
    }
    const [stored, fetched] = await Promise.all([store.read(entry.span), this.#get(item)]);
    if (!stored || fetched instanceof SluiceError) return true;
    // One of the two may be a segment that was cut short.
    const length = Math.min(stored.length, fetched.length);
    return stored.subarray(0, length).equals(fetched.subarray(0, length));
  }

  /** Records a part of a live stream that is gone, so that a later run knows of the gap too. */
  async markLost(item: Item): Promise<void> {
    item.state = 'missing';
    if (this.#parts.store.header.isLive) await this.#store(item);
  }

  #mostInFlight(): number {
    const { engine, owner, throttle } = this.#parts.context;
    const { pacer } = this.#parts.fetcher;
    // Requests for whole segments cannot be paced, so the automatic limit allows one connection, as for such a file.
    if (engine.autoLimit.isOn && pacer && !pacer.isActive) return 1;
    const bySize = this.#usualBytes === undefined ? FEW_IN_FLIGHT : Math.max(2, BYTES_IN_FLIGHT / this.#usualBytes);
    return Math.min(owner.ceiling, bySize, throttle.isHolding || pacer?.isActive ? FEW_IN_FLIGHT : MOST_IN_FLIGHT);
  }

  async #settle(item: Item): Promise<void> {
    const { store, allowsGaps } = this.#parts;
    const error = item.segment.isGap
      ? new SluiceError('not-found', msg`The playlist marks it as a gap.`)
      : await this.#fetch(item);
    if (error) await this.markLost(item);
    else item.state = 'stored';
    if (item.track.kind === 'subtitles' || item.segment.isOptional || item.segment.isGap) return;
    this.cause ??= error;
    this.#missingInARow = error ? this.#missingInARow + 1 : 0;
    if (
      error &&
      this.#missingInARow >= MOST_MISSING_IN_A_ROW &&
      error.code !== 'not-found' &&
      !allowsGaps &&
      !store.header.isLive
    )
      throw new SluiceError(
        'link-expired',
        msg`The server no longer sends the video. ${error} The downloaded data is kept.`,
        { cause: error },
      );
  }

  async #fetch(item: Item, isAgain = false): Promise<SluiceError | undefined> {
    const { init, timeline } = item.segment;
    const initId =
      init && `${item.track.index}:init:${timeline}:${fingerprint(`${new URL(init.url).pathname} ${init.range}`)}`;
    if (initId && isAgain) this.#inits.delete(initId);
    const [initError, data] = await Promise.all([initId && this.#fetchInit(item, initId, isAgain), this.#get(item)]);
    if (data instanceof SluiceError) return data;
    if (initError) return initError;
    if (item.track.kind !== 'subtitles') this.#usualBytes = Math.max(data.length, (this.#usualBytes ?? 0) * 0.9);
    await this.#store(item, data, initId);
    return undefined;
  }

  async #fetchInit(item: Item, id: string, isAgain: boolean): Promise<SluiceError | undefined> {
    const { store, fetcher, signal } = this.#parts;
    if (store.entries.has(id) && !isAgain) return undefined;
    const load = async (): Promise<SluiceError | undefined> => {
      const locate = () => ({ client: clientOf(item), resource: item.segment.init as Resource });
      const data = await fetcher.fetch({ locate, isWhole: (data) => isWholeMedia(data, true) }, signal);
      this.#inits.delete(id);
      if (data instanceof SluiceError) return data;
      await store.put({ id }, data);
      return undefined;
    };
    if (!this.#inits.has(id)) this.#inits.set(id, load());
    return this.#inits.get(id);
  }

  #get(item: Item): Promise<Buffer | SluiceError> {
    const { fileSize, init, isOptional } = item.segment;
    const isWhole = (data: Buffer): boolean =>
      item.track.kind === 'subtitles' && !init
        ? data.length === 0 || subtitleFormat(data) !== undefined
        : fileSize !== undefined || isWholeMedia(data, false);
    const locate = () => ({ client: clientOf(item), resource: item.segment as Segment });
    return this.#parts.fetcher.fetch({ locate, isWhole, isOptional }, this.#parts.signal);
  }

  async #store({ id, track, segment }: Item, data?: Buffer, init?: string): Promise<void> {
    const { position, nextPosition, seconds, slack, timeline } = segment;
    await this.#parts.store.put(
      { id, segment: { track: track.index, position, nextPosition, seconds, slack, timeline, init } },
      data,
    );
  }
}

const clientOf = ({ track }: Item): StreamClient => track.listed?.client as StreamClient;
