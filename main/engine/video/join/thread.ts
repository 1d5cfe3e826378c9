import { dirname } from 'node:path';
import { parentPort } from 'node:worker_threads';
import { createBirpc } from 'birpc';
import { Logging, LogLevel } from 'mediabunny';
import { toOutcome } from '../../../../common/errors.ts';
import { explainDiskError } from '../../../files/disk-errors.ts';
import { joinTracks } from './join-tracks.ts';
import type { JoinThread, SegmentSupply } from './protocol.ts';

Logging.level = LogLevel.Silent;

const supply: SegmentSupply = createBirpc<SegmentSupply, JoinThread>(
  {
    join: (order) =>
      toOutcome(() =>
        joinTracks(order, supply).catch((error: unknown) => {
          throw explainDiskError(error, dirname(order.outputPath));
        }),
      ),
  },
  {
    post: (message) => parentPort?.postMessage(message),
    on: (listener) => parentPort?.on('message', listener),
    timeout: -1,
  },
);
