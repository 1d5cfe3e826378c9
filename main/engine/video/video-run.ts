import { setMaxListeners } from 'node:events';
import { SluiceError } from '../../../common/errors.ts';
import { type Message, msg } from '../../../common/message.ts';
import { fingerprint } from '../../files/fingerprint.ts';
import type { ArrivedBytes, Readers } from '../readers.ts';
import type { Listener, Progress } from '../task.ts';
import { joinInThread } from './join/join-in-thread.ts';
import type { JoinOrder, JoinResult, SegmentSupply } from './join/protocol.ts';
import { joinedBytes } from './joined-bytes.ts';
import { follow, restoreRecording } from './live.ts';
import type { Track, TrackFinder } from './playlists/read-tracks.ts';
import type { Joined } from './save-video.ts';
import { SegmentFetcher } from './segment-fetcher.ts';
import { SegmentQueue } from './segment-queue.ts';
import type { SegmentStore } from './segment-store.ts';
import type { Context } from './stream-client.ts';
import { TrackState } from './track-state.ts';
import type { VideoFiles } from './video-files.ts';
import { containerOf } from './video-name.ts';
import { videoProgress } from './video-progress.ts';

/** The muxer keeps a plain MP4's index in memory, so a longer video is written as a fragmented one. */
const LONGEST_PLAIN_MP4_SECONDS = 3600;
/** The same for a video whose playing time is not stated. */
const MOST_UNTIMED_SEGMENTS = 100;
/** How long the segments in flight may take once a recording is told to end. */
const LAST_SEGMENTS_MS = 2000;
const READER_POLL_MS = 100;

/** Stays the same when only the links change. A live stream's segments come and go, so they do not count. */
export const streamFingerprint = (tracks: Track[], isLive: boolean): string =>
  fingerprint(
    JSON.stringify(
      tracks.map(({ kind, label, segments }) => [
        kind,
        label,
        isLive || kind === 'subtitles' || segments.map(({ seconds, range, timeline }) => [seconds, range, timeline]),
      ]),
    ),
  );

export interface RunParts {
  context: Context;
  finder: TrackFinder;
  files: VideoFiles;
  store: SegmentStore;
  /** Undefined when a recording is only to be saved. */
  listed: Track[] | undefined;
  listener: Listener;
  allowsGaps: boolean;
  readers: Readers | undefined;
  /** The joined file must come out the same every time, so a reader cannot change its form. */
  hasChecksum: boolean;
  signal: AbortSignal;
  /** Aborted to end a recording. */
  ending: AbortSignal;
}

/** Fetches one stream's segments and joins them meanwhile. */
export class VideoRun {
  readonly queue: SegmentQueue;
  readonly #parts: RunParts;
  readonly #tracks: TrackState[];
  readonly #fetcher: SegmentFetcher;
  /** Ends all the work, with the error as its reason. */
  readonly #stop = new AbortController();
  /** Ends only the requests. */
  readonly #stopFetching = new AbortController();
  readonly #signal: AbortSignal;
  readonly #fetchSignal: AbortSignal;
  #renewal: { at: number; done: Promise<void> } | undefined;
  #joined = 0;
  #isFetched = false;
  #isReadable = false;

  constructor(parts: RunParts) {
    const { context, store, listed, allowsGaps, listener } = parts;
    this.#parts = parts;
    this.#signal = AbortSignal.any([parts.signal, this.#stop.signal]);
    this.#fetchSignal = AbortSignal.any([this.#signal, this.#stopFetching.signal]);
    setMaxListeners(0, this.#signal, this.#fetchSignal);
    this.#tracks = store.header.tracks.map((traits, index) => {
      const track = new TrackState(index, traits);
      track.listed = listed?.[index];
      track.isComplete = !store.header.isLive || !track.listed?.isLive;
      if (!store.header.isLive) {
        for (const segment of track.listed?.segments ?? []) {
          const item = track.add(segment);
          // Only the tracks of the picture and the sound are known to be unchanged.
          if (store.entries.has(item.id) && track.kind !== 'subtitles') item.state = 'stored';
        }
      } else if (restoreRecording(track, store) && index === 0) {
        listener.note(msg`The recording was interrupted, and what was broadcast meanwhile is not in it.`);
      }
      return track;
    });
    this.#fetcher = new SegmentFetcher(context, (since) => this.#renew(since), store.header.isLive);
    const fail = (error: unknown): void => void (this.#stopFetching.signal.aborted || this.#stop.abort(error));
    this.queue = new SegmentQueue({
      context,
      store,
      fetcher: this.#fetcher,
      tracks: this.#tracks,
      allowsGaps,
      signal: this.#fetchSignal,
      stopped: this.#signal,
      fail,
    });
  }

  progress(): Omit<Progress, 'checksumResults'> {
    const { store, context } = this.#parts;
    const joined = this.#isFetched ? this.#joined : undefined;
    return videoProgress({
      tracks: this.#tracks,
      store,
      fetcher: this.#fetcher,
      joined,
      now: context.engine.clock.now(),
    });
  }

  arrived(): ArrivedBytes | undefined {
    return this.#isReadable ? joinedBytes(this.#parts.files.paths.part) : undefined;
  }

  async run(): Promise<Joined> {
    const { files, store } = this.#parts;
    const media = this.#tracks.filter(({ kind }) => kind !== 'subtitles');
    const seconds = media[0]?.items.reduce((sum, { segment }) => sum + segment.seconds, 0);
    const order = {
      storePath: store.path,
      outputPath: files.paths.part,
      tracks: media.map(({ kind }) => kind),
      container: containerOf(files.name),
      isFragmented:
        store.header.isLive ||
        (seconds ?? 0) > LONGEST_PLAIN_MP4_SECONDS ||
        (!seconds && (media[0]?.items.length ?? 0) > MOST_UNTIMED_SEGMENTS),
    };
    const supply: SegmentSupply = {
      segment: (track, index) => {
        if (track === 0) this.#joined = index;
        return this.queue.segment(track, index);
      },
      refetch: this.queue.refetch,
    };
    await files.removeJoined();
    const work = [this.#join(order, supply), this.#fetchAll()] as const;
    try {
      const [result] = await Promise.all(work);
      return { ...result, tracks: this.#tracks };
    } catch (error) {
      throw this.#signal.aborted ? this.#signal.reason : error;
    } finally {
      this.#stop.abort();
      await Promise.allSettled([...work, this.queue.drain()]);
    }
  }

  /** A plain MP4 cannot be played before its end, so a reader has the stored segments joined again, in fragments. */
  async #join(order: JoinOrder, supply: SegmentSupply): Promise<JoinResult> {
    const { files, readers, hasChecksum } = this.#parts;
    readers?.bytesDropped();
    this.#isReadable = order.isFragmented;
    if (order.isFragmented || order.container !== 'mp4' || hasChecksum || !readers)
      return joinInThread(order, supply, this.#signal);
    const wanted = new AbortController();
    const watch = setInterval(() => !this.#isFetched && readers.list().length > 0 && wanted.abort(), READER_POLL_MS);
    try {
      return await joinInThread(order, supply, AbortSignal.any([this.#signal, wanted.signal]));
    } catch (error) {
      if (this.#signal.aborted || !wanted.signal.aborted) throw error;
    } finally {
      clearInterval(watch);
    }
    await files.removeJoined();
    return this.#join({ ...order, isFragmented: true }, supply);
  }

  async #fetchAll(): Promise<void> {
    this.queue.update();
    if (this.#parts.store.header.isLive) await this.#record();
    await this.queue.until(() => this.queue.isFetched);
    this.#isFetched = true;
    this.#parts.context.retries.stopWaiting();
    this.#parts.listener.fetched(true);
  }

  async #record(): Promise<void> {
    const { context, ending, listener } = this.#parts;
    const { clock } = context.engine;
    const { queue } = this;
    const signal = AbortSignal.any([this.#signal, ending]);
    const following = {
      queue,
      clock,
      signal,
      renew: () => this.#renew(clock.now()),
      note: (text: Message) => listener.note(text),
    };
    await Promise.all(this.#tracks.map((track) => follow(track, following)));
    await queue.until(() => queue.isFetched, signal).catch(() => {});
    await queue
      .until(() => queue.isFetched, AbortSignal.timeout(this.#signal.aborted ? 0 : LAST_SEGMENTS_MS))
      .catch(() => {});
    this.#signal.throwIfAborted();
    if (queue.isFetched) return;
    this.#stopFetching.abort();
    await queue.drain();
    for (const track of this.#tracks) track.cutShort();
    queue.update();
  }

  /** Signed links expire, and the playlist has fresh ones. One reading serves every request that was made before it. */
  #renew(since: number): Promise<void> {
    const { context, finder, store } = this.#parts;
    if (this.#renewal && this.#renewal.at > since) return this.#renewal.done;
    const read = async (): Promise<void> => {
      const found = await finder.find(this.#fetchSignal).catch((error: unknown) => {
        // A playlist that can be read only once is no reason to give up on its segments.
        if (!(error instanceof SluiceError) || ['network', 'server-busy'].includes(error.code)) throw error;
      });
      renewal.at = context.engine.clock.now();
      if (!found) return;
      if (streamFingerprint(found.tracks, store.header.isLive) !== store.header.stream) {
        if (store.header.isLive) return;
        throw new SluiceError(
          'file-changed',
          msg`The video changed on the server while it was being downloaded. Try again to start over.`,
        );
      }
      for (const track of this.#tracks) {
        const listed = found.tracks[track.index];
        if (!listed || listed.error) continue;
        track.listed = listed;
        for (const segment of listed.segments) {
          const item = track.at(segment.position);
          if (item) item.segment = segment;
        }
      }
    };
    const renewal = { at: Number.POSITIVE_INFINITY, done: read() };
    this.#renewal = renewal;
    return renewal.done;
  }
}
