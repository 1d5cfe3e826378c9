import type { DownloadView } from '../../common/downloads.ts';
import { type Problem, SluiceError, toProblem } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';
import type { Vetting as EngineVetting, SeenFile } from '../engine/index.ts';
import type { Queue } from './queue.ts';
import type { DownloadRecord } from './record.ts';

export interface Vetting extends EngineVetting {
  /** What the list shows of the download meanwhile. */
  readonly shown: DownloadView;
  /** The record has changed. */
  updated(): void;
}

export const TOO_SLOW = toProblem(new SluiceError('network', msg`The server did not give Sluice the file in time.`));
const STOPPED = new SluiceError('wrong-state', msg`The download was stopped in Sluice.`);

interface Attempt {
  /** A new record, or a stopped one that is in the list. */
  record: DownloadRecord;
  change: Partial<DownloadRecord>;
  seen: SeenFile;
  withinMs: number;
}

/**
 * Starts a download at once, without listing it. It joins the list if it proves to get the file that the browser saw.
 * If not, the list and the disk are left as they were, and the reason is returned.
 */
export async function startVetted(queue: Queue, attempt: Attempt): Promise<Problem | undefined> {
  const { record, change, seen, withinMs } = attempt;
  const isListed = queue.has(record.id);
  const before = { ...record };
  let timer: NodeJS.Timeout | undefined;
  const problem = await new Promise<Problem | undefined>((settle) => {
    let isDeclined = false;
    const decline = (reason: Problem): void => {
      isDeclined = true;
      settle(reason);
    };
    timer = setTimeout(() => decline(TOO_SLOW), withinMs).unref();
    const vetting = {
      seen,
      isPending: true,
      shown: queue.view(record),
      updated() {
        if (record.status !== 'queued') decline(record.problem ?? toProblem(STOPPED));
      },
      passed() {
        if (isDeclined || queue.runOf(record)?.isStopped) throw STOPPED;
        vetting.isPending = false;
        queue.vettings.delete(record);
        if (isListed) queue.update(record, {});
        else queue.add([record]);
        settle(undefined);
      },
    };
    queue.vettings.set(record, vetting);
    Object.assign(record, change);
    queue.startNow([record]);
  });
  clearTimeout(timer);
  if (!problem) return undefined;

  await (isListed ? queue.pause([record]) : queue.remove([record]));
  queue.vettings.delete(record);
  if (!isListed) return problem;
  const { status, problem: earlier, finishedAt, log } = before;
  const undone = Object.fromEntries(Object.keys(change).map((key) => [key, before[key as keyof DownloadRecord]]));
  // The user may have cancelled it meanwhile.
  queue.update(record, {
    ...undone,
    ...(record.status !== 'cancelled' && { status, problem: earlier, finishedAt, log }),
  });
  return problem;
}
