import { isUnderWay } from '../../../common/archives.ts';
import type { Queue } from '../../queue/queue.ts';
import type { DownloadRecord } from '../../queue/record.ts';
import type { FollowUps } from './follow-ups.ts';

const MINUTE_MS = 60_000;
/** A player that is paused, or has a full buffer, closes its connection and comes back for more. */
const PLAYER_AWAY_MS = 60 * MINUTE_MS;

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
  clear(): Promise<string[]> {
    return this.#clear(Number.POSITIVE_INFINITY, (record) => this.#isBusy(record));
  }

  #isBusy(record: DownloadRecord): boolean {
    return this.#followUps.has(record) || isUnderWay(record.extraction) || this.#queue.readers.of(record).isInUse(0);
  }

  /** Nobody may be watching when the timer clears, so it also leaves what the user may come back to. */
  #outlastsTimer(record: DownloadRecord): boolean {
    const wasJustPlayed = this.#queue.readers.of(record).isInUse(PLAYER_AWAY_MS);
    return this.#isBusy(record) || wasJustPlayed || record.extraction?.status === 'failed';
  }

  async #clear(finishedBy: number, stays: (record: DownloadRecord) => boolean): Promise<string[]> {
    const queue = this.#queue;
    const isDue = (record: DownloadRecord): boolean => {
      if (queue.groupOf(record) || record.status !== 'completed') return false;
      const { status, finishedAt } = queue.view(record);
      const isKept = queue.groups.withMembers([record]).some(stays);
      return status === 'completed' && (finishedAt ?? 0) <= finishedBy && !isKept;
    };
    const records = queue.groups.withMembers(queue.records().filter(isDue));
    await queue.remove(records);
    return records.map(({ id }) => id);
  }

  /** Keeps clearing what is this old; 0 stops that. */
  clearAfter(minutes: number): void {
    clearInterval(this.#timer);
    if (minutes === 0) return;
    const clear = (): void =>
      void this.#clear(Date.now() - minutes * MINUTE_MS, (record) => this.#outlastsTimer(record));
    // Every minute rather than when the next is due, so that sleep and a changed clock are noticed.
    this.#timer = setInterval(clear, MINUTE_MS);
    clear();
  }
}
