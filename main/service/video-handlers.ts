import { SluiceError } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';
import type { VideoOptions } from '../../common/video.ts';
import { type Engine, streamChoices } from '../engine/index.ts';
import { providerCall } from '../providers/provider-call.ts';
import { withReplanning } from '../queue/plan-again.ts';
import type { Planner } from '../queue/planner.ts';
import type { Queue } from '../queue/queue.ts';
import type { DownloadRecord } from '../queue/record.ts';
import type { ServiceHandlers } from './service.ts';

/** Longer than yt-dlp may take. */
const CHOICES_MS = 150_000;

interface VideoParts {
  queue: Queue;
  engine: Engine;
  plan: Planner;
  flush(): Promise<void>;
}

const notVideo = (): SluiceError => new SluiceError('wrong-state', msg`That download is not a video stream.`);

const haveSameTracks = (a: VideoOptions = {}, b: VideoOptions = {}): boolean =>
  (a.quality ?? 'best') === (b.quality ?? 'best') && a.audioLanguage === b.audioLanguage;

export function videoHandlers({
  queue,
  engine,
  plan,
  flush,
}: VideoParts): Pick<ServiceHandlers, 'videoChoices' | 'changeVideo' | 'stopRecording'> {
  function unfinishedVideo(id: string): DownloadRecord {
    const record = queue.get(id);
    if (record.task !== 'video') throw notVideo();
    if (record.status === 'completed') throw new SluiceError('wrong-state', msg`That download is already complete.`);
    return record;
  }

  return {
    async videoChoices({ id }) {
      const record = queue.get(id);
      const signal = AbortSignal.timeout(CHOICES_MS);
      return withReplanning(async () => {
        const job = record.task === 'video' && (await plan(record, providerCall(engine, signal)));
        if (!job || 'kind' in job) throw notVideo();
        return job.pageChoices?.(signal) ?? streamChoices(engine, job, signal);
      }).catch((error: unknown) => {
        throw signal.aborted ? new SluiceError('network', msg`The server did not answer. Try again later.`) : error;
      });
    },
    async changeVideo({ id, video }) {
      const record = unfinishedVideo(id);
      const staysPaused = record.status === 'paused';
      await (haveSameTracks(record.video, video) ? queue.pause([record]) : queue.cancel([record]));
      // It may have completed or been removed meanwhile.
      queue.update(unfinishedVideo(id), { video, status: 'paused', problem: null, finishedAt: null });
      if (!staysPaused) queue.resume([record]);
      await flush();
    },
    async stopRecording({ id }) {
      const record = unfinishedVideo(id);
      if (!queue.view(record).video?.progress?.isLive)
        throw new SluiceError('wrong-state', msg`That download is not a recording of a live stream.`);
      queue.update(record, { endsRecording: true });
      queue.runOf(record)?.endRecording();
      queue.startNow([record]);
      await flush();
    },
  };
}
