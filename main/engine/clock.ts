import { setTimeout as sleep } from 'node:timers/promises';

export interface Clock {
  /** Milliseconds that never run backwards. */
  now(): number;
  sleep(ms: number, signal?: AbortSignal): Promise<void>;
}

export const systemClock: Clock = {
  now: () => performance.now(),
  sleep: (ms, signal) => sleep(ms, undefined, { signal }),
};
