import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import type { TaskType } from '../task.ts';

export const videoTask: TaskType = {
  create() {
    throw new SluiceError('unsupported', msg`Sluice cannot download video streams yet.`);
  },
  discard: async () => {},
};
