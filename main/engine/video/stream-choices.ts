import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import type { StreamChoices } from '../../../common/video.ts';
import type { Engine } from '../engine.ts';
import type { Job } from '../task.ts';

export async function streamChoices(
  _engine: Engine,
  _job: Pick<Job, 'source' | 'network'>,
  _signal: AbortSignal,
): Promise<StreamChoices> {
  throw new SluiceError('unsupported', msg`Sluice cannot download video streams yet.`);
}
