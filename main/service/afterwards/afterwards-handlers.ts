import type { Queue } from '../../queue/queue.ts';
import type { ServiceHandlers } from '../service.ts';
import type { Clearing } from './clearing.ts';
import type { Extractions } from './extractions.ts';

interface Parts {
  queue: Queue;
  extractions: Extractions;
  clearing: Clearing;
  flush(): Promise<void>;
}

export const afterwardsHandlers = ({
  queue,
  extractions,
  clearing,
  flush,
}: Parts): Pick<ServiceHandlers, 'extract' | 'cancelExtraction' | 'clearFinished'> => ({
  async extract({ id, ...options }) {
    extractions.start(queue.get(id), options);
    await flush();
  },
  async cancelExtraction({ id }) {
    await extractions.cancel(queue.get(id));
    await flush();
  },
  async clearFinished() {
    const ids = await clearing.clear();
    await flush();
    return { ids };
  },
});
