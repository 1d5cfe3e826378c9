import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { createBirpc } from 'birpc';
import { unwrap } from '../../../../common/errors.ts';
import type { JoinOrder, JoinResult, JoinThread, SegmentSupply } from './protocol.ts';

/** Joins segments as they arrive. Demuxing takes seconds of processor time, which would stall every other download. */
export async function joinInThread(order: JoinOrder, supply: SegmentSupply, signal: AbortSignal): Promise<JoinResult> {
  signal.throwIfAborted();
  // A small young generation is swept often, which frees packets' buffers before they pile up.
  const worker = new Worker(join(import.meta.dirname, 'remux.js'), {
    resourceLimits: { maxYoungGenerationSizeMb: 12 },
  });
  const thread = createBirpc<JoinThread, SegmentSupply>(supply, {
    post: (message) => worker.postMessage(message),
    on: (listener) => worker.on('message', listener),
    timeout: -1,
  });
  let onAbort = (): void => {};
  const stopped = new Promise<never>((_, reject) => {
    onAbort = () => reject(signal.reason);
    signal.addEventListener('abort', onAbort);
    worker.on('error', reject).on('exit', () => reject(new Error('The joining thread ended early.')));
  });
  try {
    return unwrap(await Promise.race([thread.join(order), stopped]));
  } finally {
    signal.removeEventListener('abort', onAbort);
    await worker.terminate();
  }
}
