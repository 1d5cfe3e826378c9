import { performance } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';

export interface Clock {
  /** Milliseconds that never run backwards. */
  now(): number;
  /** Milliseconds that this thread has spent with nothing to do. */
  idle(): number;
  sleep(ms: number, signal?: AbortSignal): Promise<void>;
}

export const systemClock: Clock = {
  now: () => performance.now(),
  idle: () => performance.nodeTiming.idleTime,
  sleep: (ms, signal) => sleep(ms, undefined, { signal }),
};
