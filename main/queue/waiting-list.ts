import { type DownloadRecord, hostOf } from './record.ts';

type Entry = { record: DownloadRecord; host: string };

/** The downloads that wait to start, by their order. Taking the next is cheap however many must be passed over. */
export class WaitingList {
  readonly #members = new Map<DownloadRecord, Entry>();
  /** Last to start first. May hold records that have left. */
  #sorted: Entry[] | undefined;
  /** Taken off `#sorted` while their host could start no more. Those before `next` have gone. */
  readonly #passedOver = new Map<string, { records: DownloadRecord[]; next: number }>();

  get length(): number {
    return this.#members.size;
  }

  /** Also for a member whose order or link has changed. */
  join(record: DownloadRecord): void {
    this.#members.set(record, { record, host: hostOf(record) });
    this.#sorted = undefined;
    this.#passedOver.clear();
  }

  leave(record: DownloadRecord): void {
    this.#members.delete(record);
  }

  /** Removes and returns the first download whose host may start another. */
  takeNext(mayStart: (host: string) => boolean): DownloadRecord | undefined {
    const record = this.#firstPassedOver(mayStart) ?? this.#firstSorted(mayStart);
    if (record) this.leave(record);
    return record;
  }

  #firstPassedOver(mayStart: (host: string) => boolean): DownloadRecord | undefined {
    let first: DownloadRecord | undefined;
    for (const [host, list] of this.#passedOver) {
      let head = list.records[list.next];
      while (head && !this.#members.has(head)) head = list.records[++list.next];
      if (!head) this.#passedOver.delete(host);
      else if ((!first || head.order < first.order) && mayStart(host)) first = head;
    }
    return first;
  }

  #firstSorted(mayStart: (host: string) => boolean): DownloadRecord | undefined {
    this.#sorted ??= [...this.#members.values()].sort((a, b) => b.record.order - a.record.order);
    for (let entry = this.#sorted.pop(); entry; entry = this.#sorted.pop()) {
      const { record, host } = entry;
      if (!this.#members.has(record)) continue;
      if (mayStart(host)) return record;
      const list = this.#passedOver.get(host) ?? { records: [], next: 0 };
      list.records.push(record);
      this.#passedOver.set(host, list);
    }
    return undefined;
  }
}
