import type { Queue } from '../../queue/queue.ts';
import type { DownloadRecord } from '../../queue/record.ts';
import type { FollowUps } from './follow-ups.ts';

const MINUTE_MS = 60_000;

/** Takes completed entries out of the list. A folder goes as a whole, once none of its files is left to do. */
export class Clearing {
  readonly #queue: Queue;
  readonly #followUps: FollowUps;
  #timer: NodeJS.Timeout | undefined;

  constructor(queue: Queue, followUps: FollowUps) {
    this.#queue = queue;
    this.#followUps = followUps;
  }

  /** Gives the IDs of the entries that went. */
  async clear(finishedBy = Number.POSITIVE_INFINITY): Promise<string[]> {
    const queue = this.#queue;
    const isDue = (record: DownloadRecord): boolean => {
      if (queue.groupOf(record) || record.status !== 'completed') return false;
      const { status, finishedAt } = queue.view(record);
      const isBusy = queue.groups.withMembers([record]).some((one) => this.#followUps.has(one));
      return status === 'completed' && (finishedAt ?? 0) <= finishedBy && !isBusy;
    };
    const records = queue.groups.withMembers(queue.records().filter(isDue));
    await queue.remove(records);
    return records.map(({ id }) => id);
  }

  /** Keeps clearing what is this old; 0 stops that. */
  clearAfter(minutes: number): void {
    clearInterval(this.#timer);
    if (minutes === 0) return;
    const clear = (): void => void this.clear(Date.now() - minutes * MINUTE_MS);
    // Every minute rather than when the next is due, so that sleep and a changed clock are noticed.
    this.#timer = setInterval(clear, MINUTE_MS);
    clear();
  }
}
