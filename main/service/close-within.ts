import { SluiceError } from '../../common/errors.ts';
import { duration, msg } from '../../common/message.ts';

/** Rejects if closing takes too long. Exiting then is as safe as a crash: downloads continue from their checkpoints. */
export function closeWithin(deadlineMs: number, close: () => Promise<void>): Promise<void> {
  return new Promise((resolve, reject) => {
    const message = msg`Saving did not finish in ${duration(deadlineMs / 1000)}. Downloads will continue from their last saved point.`;
    const timer = setTimeout(() => reject(new SluiceError('disk-error', message)), deadlineMs);
    close()
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  });
}
