import type { Bridge, SluiceEvent } from '../../common/contract.ts';

/** Each subscription to the real bridge gets its own copy of every batch, so the page makes only one. */
export function shareSubscription(bridge: Bridge): Bridge {
  const listeners = new Set<(event: SluiceEvent) => void>();
  bridge.subscribe((event) => {
    for (const listener of listeners) listener(event);
  });
  return {
    commands: bridge.commands,
    subscribe(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
  };
}
