import { useEffect, useEffectEvent } from 'react';
import type { Events } from '../../common/contract.ts';
import { useClient } from './client.ts';

/** For events that ask the window to do something. The others are state: read them from `useService`. */
export function useBridgeEvent<Type extends 'menu' | 'offer' | 'browserOffer'>(
  type: Type,
  listener: (payload: Events[Type]) => void,
): void {
  const client = useClient();
  const onEvent = useEffectEvent(listener);
  useEffect(
    () =>
      client.subscribe((event) => {
        if (event.type === type) onEvent(event.payload as Events[Type]);
      }),
    [client, type],
  );
}
