import { DEFAULT_CONNECTIONS } from '../../../common/limits.ts';
import type { StreamChoices } from '../../../common/video.ts';
import { RetryTracker } from '../../net/retry/retry-tracker.ts';
import type { Engine } from '../engine.ts';
import { SpeedLimit, Throttle } from '../limits/throttle.ts';
import type { Job } from '../task.ts';
import { TrackFinder } from './playlists/read-tracks.ts';

export async function streamChoices(
  engine: Engine,
  { source, network = engine.network }: Pick<Job, 'source' | 'network'>,
  signal: AbortSignal,
): Promise<StreamChoices> {
  const context = {
    engine,
    network,
    owner: { ceiling: DEFAULT_CONNECTIONS },
    // The user is waiting for the answer, so no speed limit applies.
    throttle: new Throttle(new SpeedLimit(), engine.clock),
    retries: new RetryTracker(engine, () => {}),
  };
  const { format, choices, tracks } = await new TrackFinder(context, { source }).readSource(signal);
  const { isLive = false, segments = [] } = tracks[0] ?? {};
  return {
    format,
    isLive,
    seconds: isLive ? null : segments.reduce((sum, { seconds }) => sum + seconds, 0),
    ...choices,
  };
}
