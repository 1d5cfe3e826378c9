import type { Problem } from '../../common/errors.ts';
import type { Timing } from '../engine/engine.ts';
import { Fault } from '../engine/fault.ts';
import { Patience } from '../engine/transfer/patience.ts';
import type { Errand } from './provider.ts';

/** Once one request of an errand has worked, later ones wait out an outage as a download does. */
export function errandFor(
  timing: Timing,
  signal: AbortSignal,
  onWaiting: (problem: Problem | null) => void = () => {},
): Errand {
  let hasWorked = false;
  async function persist<Value>(request: () => Promise<Value>): Promise<Value> {
    const patience = new Patience(timing, onWaiting);
    patience.hasWorked = hasWorked;
    for (;;) {
      try {
        const value = await request();
        hasWorked = true;
        patience.stopWaiting();
        return value;
      } catch (error) {
        if (!(error instanceof Fault) || error.kind === 'denied') throw error;
        await timing.clock.sleep(patience.failed(error), signal);
      }
    }
  }
  return { signal, persist };
}
