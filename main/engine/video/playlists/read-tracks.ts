import { SluiceError } from '../../../../common/errors.ts';
import { msg } from '../../../../common/message.ts';
import type { StreamFormat, VideoOptions } from '../../../../common/video.ts';
import { withRetries } from '../../../net/retry/with-retries.ts';
import { plainSource } from '../../../net/source.ts';
import type { Job, ResolvedTrack } from '../../task.ts';
import { badPlaylist, tooManySegments } from '../errors.ts';
import { MAX_PLAYLIST_BYTES, MAX_SEGMENTS, PIECE_BYTES } from '../limits.ts';
import { playlistFormat } from '../playlist-format.ts';
import { type Context, StreamClient } from '../stream-client.ts';
import { chooseTracks, describeTracks, type TrackKind } from './choose.ts';
import { isMasterPlaylist, readMasterPlaylist, readMediaPlaylist } from './hls.ts';
import { type AvailableTracks, type Segment, type SegmentList, webLink } from './playlist.ts';

export interface Track extends SegmentList {
  kind: TrackKind;
  label: string;
  client: StreamClient;
  /** Reads a live track's list again. */
  reload?(signal: AbortSignal): Promise<SegmentList>;
  /** Why subtitles have no segments. */
  error?: SluiceError;
}

interface Playlist {
  format: StreamFormat;
  text: string;
  url: string;
  date: number;
}

/** Reads playlists into the tracks that the user's options choose. */
export class TrackFinder {
  readonly #context: Context;
  readonly #job: Pick<Job, 'source' | 'video'>;
  /** Kept from one reading to the next, with the cookies that it has been given. */
  #client: StreamClient | undefined;

  constructor(context: Context, job: Pick<Job, 'source' | 'video'>) {
    this.#context = context;
    this.#job = job;
  }

  async find(signal: AbortSignal): Promise<{ title?: string; tracks: Track[] }> {
    const { video = {} } = this.#job;
    const resolved = await video.resolve?.(signal);
    const found = resolved
      ? (await Promise.all(resolved.tracks.map((track) => this.#fromResolved(track, video, signal)))).flat()
      : (await this.readSource(signal)).tracks;
    const tracks = await Promise.all(found.map((track) => this.#splitFiles(track, signal)));
    const media = tracks.filter(({ kind }) => kind !== 'subtitles');
    if (media.length === 0 || media.some(({ segments, isLive }) => segments.length === 0 && !isLive))
      throw badPlaylist(msg`It lists no video or audio.`);
    return { title: resolved?.title, tracks: [...media, ...tracks.filter(({ kind }) => kind === 'subtitles')] };
  }

  readSource(signal: AbortSignal) {
    this.#client ??= new StreamClient(this.#context, this.#job.source);
    return this.#fromPlaylist(this.#client, this.#job.video ?? {}, signal);
  }

  #retrying<Value>(signal: AbortSignal, attempt: (tries: number) => Promise<Value>): Promise<Value> {
    const { engine, retries } = this.#context;
    let tries = 0;
    return withRetries(
      () => attempt(tries++),
      {
        failed(failure) {
          if (failure.isRefusal && retries.hasWorked && tries >= 3) throw failure;
          return retries.failed(failure);
        },
      },
      { clock: engine.clock, signal },
    );
  }

  async #playlist(client: StreamClient, link: string | undefined, signal: AbortSignal): Promise<Playlist> {
    const { data, url, date } = await this.#retrying(signal, (tries) =>
      client.get(link === undefined ? undefined : { url: link }, { signal, tries, maxBytes: MAX_PLAYLIST_BYTES }),
    );
    const format = playlistFormat(data);
    if (!format) throw new SluiceError('unsupported', msg`The link is not an HLS or DASH playlist.`);
    return { format, text: new TextDecoder().decode(data), url, date };
  }

  async #fromPlaylist(client: StreamClient, options: VideoOptions, signal: AbortSignal) {
    const top = await this.#playlist(client, undefined, signal);
    const { format } = top;

    async function tracksOf<Ref>(
      available: AvailableTracks<Ref>,
      read: (ref: Ref) => SegmentList | Promise<SegmentList>,
      reload: (ref: Ref, index: number, signal: AbortSignal) => Promise<SegmentList>,
    ) {
      const tracks = chooseTracks(available, options).map(async ({ ref, kind, label }, index): Promise<Track> => {
        try {
          return { ...(await read(ref)), kind, label, client, reload: (signal) => reload(ref, index, signal) };
        } catch (error) {
          if (kind !== 'subtitles' || !(error instanceof SluiceError)) throw error;
          return { segments: [], isLive: false, kind, label, client, error };
        }
      });
      return { format, choices: describeTracks(available), tracks: await Promise.all(tracks) };
    }

    if (format === 'dash') {
      const { readManifest } = await import('./dash.ts');
      const manifest = readManifest(top.text, top.url, top.date);
      return tracksOf(manifest.available, manifest.segmentsOf, async (_, index, signal) => {
        const { text, url, date } = await this.#playlist(client, undefined, signal);
        const { available, segmentsOf } = readManifest(text, url, date);
        const choice = chooseTracks(available, options)[index];
        return choice ? segmentsOf(choice.ref) : { segments: [], isLive: false };
      });
    }
    const load = async (link: string | undefined, signal: AbortSignal): Promise<SegmentList> => {
      const { format, text, url } = await this.#playlist(client, link, signal);
      if (format !== 'hls' || isMasterPlaylist(text)) throw badPlaylist(msg`It leads to another list of playlists.`);
      return readMediaPlaylist(text, url);
    };
    if (isMasterPlaylist(top.text))
      return tracksOf(
        readMasterPlaylist(top.text, top.url),
        (link) => load(link, signal),
        (link, _, signal) => load(link, signal),
      );
    const only = { ref: top.url, width: null, height: null, bitrate: null, isAudioOnly: false };
    const found = await tracksOf(
      { variants: [only], audio: [], subtitles: [] },
      () => readMediaPlaylist(top.text, top.url),
      (_, __, signal) => load(undefined, signal),
    );
    return { ...found, choices: { ...found.choices, qualities: [] } };
  }

  async #fromResolved(track: ResolvedTrack, options: VideoOptions, signal: AbortSignal): Promise<Track[]> {
    const link = 'file' in track ? track.file : 'playlist' in track ? track.playlist : (track.fragments[0]?.url ?? '');
    const client = new StreamClient(this.#context, plainSource(webLink(link), track.headers));
    const kind = track.kind === 'both' && options.quality === 'audio' ? 'audio' : track.kind;
    const label = track.language ?? '';
    if ('playlist' in track) {
      const { tracks } = await this.#fromPlaylist(
        client,
        kind === 'audio' ? { ...options, quality: 'audio' } : options,
        signal,
      );
      return kind === 'both' ? tracks : tracks.slice(0, 1).map((first) => ({ ...first, kind, label }));
    }
    const fragments = 'file' in track ? [{ url: track.file, seconds: 0 }] : track.fragments;
    if (fragments.length > MAX_SEGMENTS) throw tooManySegments();
    const hasInit = fragments.length > 1 && !fragments[0]?.seconds && Boolean(fragments[1]?.seconds);
    const init = hasInit ? { url: webLink(link) } : undefined;
    const segments = fragments.slice(Number(hasInit)).map(({ url, seconds = 0 }, position): Segment => {
      const placement = { position, nextPosition: position + 1, seconds, slack: Math.max(1, seconds), timeline: 0 };
      return { url: webLink(url), init, isFile: 'file' in track, ...placement };
    });
    return [{ segments, isLive: false, kind, label, client }];
  }

  async #splitFiles(track: Track, signal: AbortSignal): Promise<Track> {
    if (track.kind === 'subtitles' || !track.segments.some(({ isFile }) => isFile)) return track;
    const segments: Segment[] = [];
    for (const segment of track.segments) {
      const fileSize = segment.isFile && (await this.#retrying(signal, () => track.client.sizeOf(segment.url, signal)));
      if (!fileSize) segments.push(segment);
      else if (segments.length + fileSize / PIECE_BYTES > MAX_SEGMENTS) throw tooManySegments();
      for (let start = 0; fileSize && start < fileSize; start += PIECE_BYTES) {
        const end = Math.min(fileSize, start + PIECE_BYTES);
        segments.push({
          ...segment,
          fileSize,
          range: [start, end],
          seconds: (segment.seconds * (end - start)) / fileSize,
        });
      }
    }
    return { ...track, segments: segments.map((one, position) => ({ ...one, position, nextPosition: position + 1 })) };
  }
}
