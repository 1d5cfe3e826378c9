import type { Queue } from '../../queue/queue.ts';
import type { ServiceHandlers } from '../service.ts';
import type { PlayAddresses } from './play-addresses.ts';
import type { Streams } from './streams.ts';

/** No port is open until the first address is asked for. */
export function playHandlers(
  queue: Queue,
  streams: Streams,
): { handlers: Pick<ServiceHandlers, 'playAddress'>; close(): Promise<void> } {
  let addresses: Promise<PlayAddresses> | undefined;
  return {
    handlers: {
      async playAddress({ id }) {
        const { name } = queue.get(id);
        addresses ??= import('./play-addresses.ts').then(({ PlayAddresses }) => new PlayAddresses(streams));
        return { url: await (await addresses).create(id, name) };
      },
    },
    close: async () => (await addresses)?.close(),
  };
}
