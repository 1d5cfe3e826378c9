import { SMALL_FILE_BYTES } from '../../common/limits.ts';
import { type DownloadRecord, hostOf } from './record.ts';

type Entry = { record: DownloadRecord; host: string; mayBeSmall: boolean };
type MayStart = (host: string, mayBeSmall: boolean) => boolean;

const mayBeSmall = ({ size, remote, hasPart }: DownloadRecord): boolean =>
  !hasPart && (size ?? remote?.size ?? 0) <= SMALL_FILE_BYTES;

/** The downloads that wait to start, by their order. Taking the next is cheap however many must be passed over. */
export class WaitingList {
  readonly #members = new Map<DownloadRecord, Entry>();
  /** Last to start first. May hold records that have left. */
  #sorted: Entry[] | undefined;
  /** Taken off `#sorted` while their host could start no more of their kind. Those before `next` have gone. */
  readonly #passedOver = new Map<string, Omit<Entry, 'record'> & { records: DownloadRecord[]; next: number }>();

  get length(): number {
    return this.#members.size;
  }

  /** Also for a member whose order or link has changed. */
  join(record: DownloadRecord): void {
    this.#members.set(record, { record, host: hostOf(record), mayBeSmall: mayBeSmall(record) });
    this.#sorted = undefined;
    this.#passedOver.clear();
  }

  leave(record: DownloadRecord): void {
    this.#members.delete(record);
  }

  /** Removes and returns the first download whose host may start another. */
  takeNext(mayStart: MayStart): DownloadRecord | undefined {
    const record = this.#firstPassedOver(mayStart) ?? this.#firstSorted(mayStart);
    if (record) this.leave(record);
    return record;
  }

  #firstPassedOver(mayStart: MayStart): DownloadRecord | undefined {
    let first: DownloadRecord | undefined;
    for (const [key, list] of this.#passedOver) {
      let head = list.records[list.next];
      while (head && !this.#members.has(head)) head = list.records[++list.next];
      if (!head) this.#passedOver.delete(key);
      else if ((!first || head.order < first.order) && mayStart(list.host, list.mayBeSmall)) first = head;
    }
    return first;
  }

  #firstSorted(mayStart: MayStart): DownloadRecord | undefined {
    this.#sorted ??= [...this.#members.values()].sort((a, b) => b.record.order - a.record.order);
    for (let entry = this.#sorted.pop(); entry; entry = this.#sorted.pop()) {
      const { record, host, mayBeSmall } = entry;
      if (!this.#members.has(record)) continue;
      if (mayStart(host, mayBeSmall)) return record;
      const key = `${host} ${mayBeSmall}`;
      const list = this.#passedOver.get(key) ?? { host, mayBeSmall, records: [], next: 0 };
      list.records.push(record);
      this.#passedOver.set(key, list);
    }
    return undefined;
  }
}
