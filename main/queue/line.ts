import type { DownloadRecord } from './record.ts';

/** The downloads that wait for a slot, by their order. Taking the next is cheap however long the line is. */
export class Line {
  readonly #members = new Set<DownloadRecord>();
  /** Last to start first. May hold records that have left. */
  #sorted: DownloadRecord[] | undefined;

  get length(): number {
    return this.#members.size;
  }

  /** Also for a member whose order has changed. */
  join(record: DownloadRecord): void {
    this.#members.add(record);
    this.#sorted = undefined;
  }

  leave(record: DownloadRecord): void {
    this.#members.delete(record);
  }

  takeNext(): DownloadRecord | undefined {
    this.#sorted ??= [...this.#members].sort((a, b) => b.order - a.order);
    for (let next = this.#sorted.pop(); next; next = this.#sorted.pop()) if (this.#members.delete(next)) return next;
    return undefined;
  }
}
