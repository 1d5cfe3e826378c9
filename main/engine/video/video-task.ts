import { setMaxListeners } from 'node:events';
import { join } from 'node:path';
import type { ChecksumResult } from '../../../common/downloads.ts';
import { SluiceError } from '../../../common/errors.ts';
import { DEFAULT_CONNECTIONS } from '../../../common/limits.ts';
import { msg } from '../../../common/message.ts';
import { explainDiskError } from '../../files/disk-errors.ts';
import { fileIdOf } from '../../files/durable.ts';
import { fingerprint } from '../../files/fingerprint.ts';
import { RetryTracker } from '../../net/retry/retry-tracker.ts';
import { Folder } from '../disk/folder.ts';
import type { Engine } from '../engine.ts';
import { Throttle } from '../limits/throttle.ts';
import type { ArrivedBytes } from '../readers.ts';
import type { Finished, Job, Listener, Progress, Task, TaskLimits, TaskType } from '../task.ts';
import { listGaps, missingTime } from './errors.ts';
import { type Track, TrackFinder } from './playlists/read-tracks.ts';
import { saveVideo } from './save-video.ts';
import type { SegmentStore } from './segment-store.ts';
import type { Context } from './stream-client.ts';
import { VideoFiles } from './video-files.ts';
import { videoName } from './video-name.ts';
import { streamFingerprint, VideoRun } from './video-run.ts';

/** The ID of the record which says that a recording has ended. */
const ENDED = 'ended';

/** One run of one video: from a playlist, and whatever an earlier run left, to one verified file. */
class VideoTask implements Task {
  readonly #owner = { ceiling: DEFAULT_CONNECTIONS };
  readonly #context: Context;
  readonly #job: Job;
  readonly #listener: Listener;
  readonly #finder: TrackFinder;
  readonly #ending = new AbortController();
  readonly #checksumResults: ChecksumResult[] = [];
  #files: VideoFiles | undefined;
  #run: VideoRun | undefined;

  constructor(engine: Engine, job: Job, listener: Listener) {
    this.#job = job;
    this.#listener = listener;
    this.#context = {
      engine,
      network: job.network ?? engine.network,
      owner: this.#owner,
      throttle: new Throttle(engine.speedLimit, engine.clock, engine.autoLimit.limit),
      retries: new RetryTracker(engine, (problem) => listener.waiting(problem)),
    };
    this.#finder = new TrackFinder(this.#context, job);
    if (job.video?.endsRecording) this.endRecording();
  }

  setLimits({ connections, speedLimit }: TaskLimits): void {
    this.#owner.ceiling = connections;
    this.#context.throttle.own.rate = speedLimit;
  }

  endRecording(): void {
    this.#ending.abort();
  }

  progress(): Progress | undefined {
    return this.#run && { ...this.#run.progress(), checksumResults: this.#checksumResults };
  }

  arrived(): ArrivedBytes | undefined {
    return this.#run?.arrived();
  }

  async run(signal: AbortSignal): Promise<Finished> {
    const { engine } = this.#context;
    const job = this.#job;
    setMaxListeners(0, signal);
    try {
      await job.checkFolder?.(job.dir);
      const folder = await (job.earlier ? Folder.open(job.dir, false) : engine.folder(job.dir));
      this.#files = await VideoFiles.find(folder, fingerprint(job.key), job.earlier?.name);
      if (this.#files) this.#listener.named(this.#files.name, folder.path);
      return (await this.#alreadySaved(folder)) ?? (await this.#download(folder, signal));
    } catch (error) {
      engine.forgetFolder(job.dir);
      await this.#tidyUp().catch(() => {});
      throw signal.aborted ? signal.reason : explainDiskError(error, job.dir);
    } finally {
      await this.#files?.close();
    }
  }

  /** A crash may have come between naming the file and recording that. */
  async #alreadySaved(folder: Folder): Promise<Finished | undefined> {
    const { earlier, reusesIdenticalFile, name: given } = this.#job;
    const name = earlier?.publishing?.name ?? (reusesIdenticalFile && !this.#files ? given : undefined);
    const stats = name === undefined ? undefined : await folder.stat(join(folder.path, name));
    if (!name || !stats || (earlier?.publishing && earlier.publishing.fileId !== fileIdOf(stats))) return undefined;
    await this.#files?.remove();
    return { name, size: Number(stats.size), wasThere: !earlier?.publishing };
  }

  async #download(folder: Folder, signal: AbortSignal): Promise<Finished> {
    const [job, listener] = [this.#job, this.#listener];
    const earlier = this.#files?.store;
    const run =
      earlier?.header.isLive && earlier.entries.size > 0
        ? await this.#resumeRecording(earlier, signal)
        : await this.#begin(folder, signal);
    const files = this.#files as VideoFiles;
    const joined = await run.run();
    if (files.store?.header.isLive && !joined.isEmpty) await files.store.put({ id: ENDED });
    if (joined.isEmpty) {
      const reason = run.queue.cause ?? msg`No segment held video or audio that Sluice can read.`;
      throw new SluiceError(run.queue.cause?.code ?? 'bad-reply', msg`Nothing of the video could be saved. ${reason}`, {
        cause: run.queue.cause,
      });
    }
    if (joined.gaps.length > 0) {
      if (!job.video?.allowsGaps) throw missingTime(joined.gaps, run.queue.cause);
      listener.note(msg`Saved with gaps at ${listGaps(joined.gaps)}.`);
    }
    return saveVideo(files, joined, { job, listener, results: this.#checksumResults, signal });
  }

  async #begin(folder: Folder, signal: AbortSignal): Promise<VideoRun> {
    const { title, tracks } = await this.#finder.find(signal);
    this.#context.retries.progressed();
    const isLive = tracks.some((track) => track.isLive && track.kind !== 'subtitles');
    const stream = streamFingerprint(tracks, isLive);
    const earlier = this.#files?.store;
    if (earlier?.header.stream === stream) {
      const run = this.#newRun(earlier, tracks, signal);
      if (await run.queue.isSameVideo()) return run;
    }
    if (earlier?.entries.size)
      this.#listener.note(msg`The video or the choice of its tracks has changed, so the download starts over.`);
    this.#files ??= await this.#claim(folder, videoName(this.#job, title));
    const header = {
      key: fingerprint(this.#job.key),
      stream,
      isLive,
      tracks: tracks.map(({ kind, label }) => ({ kind, label: label.slice(0, 100) })),
    };
    const store = await this.#files.startStore(header);
    this.#listener.named(this.#files.name, this.#files.folder.path);
    return this.#newRun(store, tracks, signal);
  }

  /** A recording cannot be had again, so it is never dropped. If it cannot be continued, it is saved as it is. */
  async #resumeRecording(store: SegmentStore, signal: AbortSignal): Promise<VideoRun> {
    const ending = this.#ending.signal;
    if (store.entries.has(ENDED) || ending.aborted) return this.#newRun(store, undefined, signal);
    const found = await this.#finder.find(AbortSignal.any([signal, ending])).catch((error: unknown) => {
      if (signal.aborted || !(error instanceof SluiceError || ending.aborted)) throw error;
    });
    const newest = found?.tracks[0]?.segments.at(-1)?.position ?? -1;
    // A stream that counts from the start again is another broadcast.
    const hasRestarted = [...store.entries.values()].some(
      ({ segment }) => segment?.track === 0 && segment.position > newest,
    );
    const goesOn = found && !hasRestarted && streamFingerprint(found.tracks, true) === store.header.stream;
    if (!goesOn) this.#listener.note(msg`The live stream cannot be continued, so what was recorded is saved.`);
    return this.#newRun(store, goesOn ? found.tracks : undefined, signal);
  }

  async #claim(folder: Folder, name: string): Promise<VideoFiles> {
    const { dir, subfolderFor, checkFolder } = this.#job;
    const subfolder = subfolderFor && join(dir, subfolderFor(name));
    await checkFolder?.(subfolder ?? dir);
    return VideoFiles.claim(subfolder ? await this.#context.engine.folder(subfolder) : folder, name);
  }

  #newRun(store: SegmentStore, listed: Track[] | undefined, signal: AbortSignal): VideoRun {
    this.#context.retries.hasWorked = store.entries.size > 0;
    this.#run = new VideoRun({
      context: this.#context,
      finder: this.#finder,
      files: this.#files as VideoFiles,
      store,
      listed,
      listener: this.#listener,
      allowsGaps: this.#job.video?.allowsGaps ?? false,
      readers: this.#job.readers,
      hasChecksum: this.#job.checksum !== undefined,
      signal,
      ending: this.#ending.signal,
    });
    return this.#run;
  }

  /** A recording's joined file plays as it is, and stays. */
  async #tidyUp(): Promise<void> {
    const store = this.#files?.store;
    if (!store) return;
    if (![...store.entries.values()].some(({ segment, span }) => segment && span.length > 0))
      await this.#files?.remove();
    else if (!store.header.isLive) await this.#files?.emptyJoined();
  }
}

export const videoTask: TaskType = {
  create: (engine, job, listener) => new VideoTask(engine, job, listener),
  async discard({ dir, name, key }) {
    const files = await VideoFiles.find(await Folder.open(dir, false), fingerprint(key), name).catch(
      (error: unknown) => {
        if (!(error instanceof SluiceError && ['in-use', 'newer-format'].includes(error.code))) throw error;
      },
    );
    if (files) await files.remove().finally(() => files.close());
  },
};
