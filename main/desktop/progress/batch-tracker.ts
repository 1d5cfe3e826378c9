import type { Changes } from '../../../common/contract.ts';
import { type DownloadView, hasEnded } from '../../../common/downloads.ts';

/** What ended between the queue starting to work and coming to rest. A folder stands for its files. */
export interface Batch {
  completed: DownloadView[];
  failed: DownloadView[];
}

export interface News {
  /** Each finished file is reported once. */
  completed: DownloadView[];
  /** Set when the queue has come to rest and something ended on the way. */
  batch?: Batch;
  /** The queue ran to its end: it was not paused, cancelled or held by the schedule. */
  isDone: boolean;
}

/** Finds endings among changed rows, which also hold old downloads that were only moved or verified. */
export class BatchTracker {
  readonly #since: number;
  readonly #reportedAt = new Map<string, number>();
  readonly #batch = new Map<string, DownloadView>();

  /** What ended before `since` belongs to an earlier run of the app. */
  constructor(since: number) {
    this.#since = since;
  }

  take({ changed, removed, totals }: Changes): News {
    const ended = changed.filter((download) => this.#hasJustEnded(download));
    for (const { id, status } of changed) if (!hasEnded(status)) this.#batch.delete(id);
    for (const download of ended) {
      this.#reportedAt.set(download.id, download.finishedAt ?? 0);
      if (download.groupId === undefined) this.#batch.set(download.id, download);
    }
    for (const id of removed) {
      this.#reportedAt.delete(id);
      this.#batch.delete(id);
    }

    const completed = ended.filter(({ status, group }) => status === 'completed' && !group);
    const isAtRest = totals.running === 0 && (totals.queued === 0 || totals.isHeld);
    if (!isAtRest || this.#batch.size === 0) return { completed, isDone: false };

    const all = [...this.#batch.values()];
    this.#batch.clear();
    const wasStopped = changed.some(({ status }) => status === 'paused' || status === 'cancelled');
    return {
      completed,
      batch: {
        completed: all.filter(({ status }) => status === 'completed'),
        failed: all.filter(({ status }) => status === 'failed'),
      },
      isDone: ended.length > 0 && totals.queued === 0 && !wasStopped,
    };
  }

  #hasJustEnded({ id, status, finishedAt, group }: DownloadView): boolean {
    if (status !== 'completed' && status !== 'failed') return false;
    if (finishedAt === null || finishedAt < this.#since) return false;
    const reportedAt = this.#reportedAt.get(id);
    // A folder's time is its last file's, and so goes back when that file is removed.
    return group ? finishedAt > (reportedAt ?? 0) : finishedAt !== reportedAt;
  }
}
