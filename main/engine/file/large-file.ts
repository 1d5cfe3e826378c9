import { SMALL_FILE_BYTES } from '../../../common/limits.ts';
import { type Job, LargerThanExpected } from '../task.ts';
import { Endpoint } from '../transports/endpoint.ts';
import type { Context } from './context.ts';
import type { FirstResponse } from './first-response.ts';

const PROBE_MS = 5000;

/**
 * Gives a file back to the queue if it was expected to be small and is not. A link may work only once, so the response
 * is given up only when the link, followed afresh from its start, has given the same file again.
 */
export async function handBackIfLarge({ engine, signal }: Context, job: Job, first: FirstResponse): Promise<void> {
  const { size } = first.extent;
  if (size === null || size <= SMALL_FILE_BYTES) return;
  const again = await new Endpoint(job.source, job.network ?? engine.network, job.name)
    .open({ start: 0, end: 1, signal, silenceMs: PROBE_MS })
    .catch(() => undefined);
  if (again?.extent.end === 1) await again.body.finish();
  else again?.body.close();
  if (again?.extent.size === size) throw new LargerThanExpected(size);
}
