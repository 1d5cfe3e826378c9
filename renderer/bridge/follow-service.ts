import type { Bridge, SluiceEvent, Snapshot } from '../../common/contract.ts';
import { type Problem, toProblem } from '../../common/errors.ts';

export interface Mirror {
  reset(snapshot: Snapshot): void;
  apply(event: SluiceEvent): void;
  fail(problem: Problem): void;
}

/** Keeps a mirror equal to the service, for as long as the page lives. */
export function followService(bridge: Bridge, mirror: Mirror): void {
  let sequence = 0;
  /** Events that arrived while a snapshot was on its way; null when none is. */
  let held: SluiceEvent[] | null = null;

  function receive(event: SluiceEvent): void {
    if (held) held.push(event);
    else if (event.type === 'reconnected') void loadSnapshot();
    else if (event.type === 'changes' && event.payload.sequence > sequence + 1) void loadSnapshot();
    else deliver(event);
  }

  function deliver(event: SluiceEvent): void {
    if (event.type === 'changes') {
      if (event.payload.sequence <= sequence) return;
      sequence = event.payload.sequence;
    }
    mirror.apply(event);
  }

  function giveUp(problem: Problem): void {
    unsubscribe();
    mirror.fail(problem);
  }

  async function loadSnapshot(): Promise<void> {
    const early: SluiceEvent[] = [];
    held = early;
    try {
      const outcome = await bridge.commands.snapshot({});
      if (!outcome.ok && outcome.error.code === 'network') {
        // The connection went away again, and will tell when it is back.
        held = null;
        return early.filter(({ type }) => type === 'reconnected').forEach(receive);
      }
      if (!outcome.ok) return giveUp(outcome.error);
      sequence = outcome.data.sequence;
      mirror.reset(outcome.data);
    } catch (error) {
      return giveUp(toProblem(error));
    }
    held = null;
    early.forEach(receive);
  }

  const unsubscribe = bridge.subscribe(receive);
  void loadSnapshot();
}
