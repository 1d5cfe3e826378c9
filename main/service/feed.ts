import type { Changes } from '../../common/contract.ts';
import type { DownloadView, Totals } from '../../common/downloads.ts';
import type { Queue } from '../queue/queue.ts';
import type { DownloadRecord } from '../queue/record.ts';

const EVERY_MS = 250;
/** Soon enough after a click to feel immediate. */
const SOONEST_MS = 30;
/** A larger batch is sent in several, so that no single task is long on either side. */
const MOST_ROWS = 500;

/** Turns the queue's changes into batches. It has no timer running while nothing happens. */
export class Feed {
  sequence = 0;
  readonly #queue: () => Queue;
  readonly #send: (changes: Changes) => void;
  readonly #followUps: () => number;
  readonly #changed = new Set<DownloadRecord>();
  #removed: string[] = [];
  #timer: NodeJS.Timeout | undefined;
  #sentAt = Number.NEGATIVE_INFINITY;
  /** Files finished since this moment count towards the overall progress, so that it does not fall back. */
  #busySince = Number.POSITIVE_INFINITY;

  constructor(queue: () => Queue, send: (changes: Changes) => void, followUps: () => number) {
    this.#followUps = followUps;
    this.#queue = queue;
    this.#send = send;
  }

  changed(record: DownloadRecord): void {
    this.#busySince = Math.min(this.#busySince, Date.now());
    this.#changed.add(record);
    this.#schedule();
  }

  removed(record: DownloadRecord): void {
    this.#changed.delete(record);
    this.#removed.push(record.id);
    const group = this.#queue().groupOf(record);
    if (group) this.#changed.add(group);
    this.#schedule();
  }

  /** Sends the totals, which may have changed although no row has. */
  refresh(): void {
    this.#schedule();
  }

  running(): DownloadView[] {
    return this.#queue()
      .runs()
      .flatMap((run) => (run.record.isGroup ? [] : run.view()));
  }

  totals(running = this.running()): Totals {
    const followUps = this.#followUps();
    const totals = {
      running: running.length,
      queued: 0,
      paused: 0,
      speed: 0,
      ...this.#queue().limitsInForce,
      ...(followUps > 0 && { followUps }),
    };
    const runningIds = new Set(running.map(({ id }) => id));
    let size = 0;
    let received = 0;
    const count = (download: { size: number | null; received: number }): void => {
      size += download.size ?? 0;
      received += download.size === null ? 0 : download.received;
    };
    for (const view of running) {
      totals.speed += view.speed;
      count(view);
    }
    const justFinished: DownloadRecord[] = [];
    for (const record of this.#queue().records()) {
      // One that waits for a choice of files is stored as paused, but cannot be resumed.
      if (record.status === 'paused' && !record.offer) totals.paused++;
      if (record.status === 'completed' && (record.finishedAt ?? 0) >= this.#busySince) justFinished.push(record);
      if (record.status !== 'queued' || runningIds.has(record.id)) continue;
      totals.queued++;
      count(record);
    }
    if (size === 0) return { ...totals, progress: null };
    for (const record of justFinished) count(record);
    return { ...totals, progress: received / size };
  }

  /** Sends what is left, because a file that ended just before quitting must still get its mark and its log line. */
  stop(): void {
    while (this.#changed.size > 0) {
      clearTimeout(this.#timer);
      this.#flush();
    }
    clearTimeout(this.#timer);
  }

  #schedule(waitMs = Math.max(SOONEST_MS, this.#sentAt + EVERY_MS - performance.now())): void {
    this.#timer ??= setTimeout(() => this.#flush(), waitMs);
  }

  #flush(): void {
    const queue = this.#queue();
    const running = this.running();
    const changed = new Map(running.map((view) => [view.id, view]));
    for (const record of this.#changed) {
      if (changed.size >= MOST_ROWS) break;
      this.#changed.delete(record);
      if (!changed.has(record.id)) changed.set(record.id, queue.view(record));
    }
    const groupIds = new Set([...changed.values()].flatMap(({ groupId }) => groupId ?? []));
    for (const id of groupIds) if (queue.has(id)) changed.set(id, queue.view(queue.get(id)));
    const removed = this.#removed;
    this.#removed = [];
    this.#timer = undefined;
    this.#sentAt = performance.now();
    if (queue.isIdle) this.#busySince = Number.POSITIVE_INFINITY;
    if (this.#changed.size > 0) this.#schedule(0);
    else if (running.length > 0) this.#schedule();
    this.#send({ sequence: ++this.sequence, changed: [...changed.values()], removed, totals: this.totals(running) });
  }
}
