import { SluiceError } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';
import type { Network } from '../net/network.ts';
import type { Queue } from '../queue/queue.ts';
import type { ServiceHandlers } from './service.ts';

/** Consent holds only for the very key that stopped a download. Every download that it stopped then continues. */
export const trustHandler = (queue: Queue, network: Network): Pick<ServiceHandlers, 'trustHostKey'> => ({
  async trustHostKey({ site, fingerprint }) {
    const stopped = () =>
      queue.records().filter(({ problem }) => {
        const remedy = problem?.remedy;
        return remedy?.action === 'trust-host-key' && remedy.site === site && remedy.fingerprint === fingerprint;
      });
    if (stopped().length === 0) throw new SluiceError('wrong-state', msg`No download is waiting for that host key.`);
    const { trustHostKey } = await import('../net/sftp/trust-host-key.ts');
    await trustHostKey(network, new URL(site), fingerprint);
    await queue.retry(stopped());
  },
});
