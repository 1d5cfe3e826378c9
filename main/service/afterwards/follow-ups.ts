import type { DownloadRecord } from '../../queue/record.ts';

/** Work on finished files, such as extracting or the user's program. Clearing and "when done" wait for it. */
export class FollowUps {
  readonly #work = new Map<DownloadRecord, Promise<unknown>>();
  readonly #onChange: () => void;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  /** How many files have some. */
  get size(): number {
    return this.#work.size;
  }

  has(record: DownloadRecord): boolean {
    return this.#work.has(record);
  }

  /** Settles when the work that has been tracked for this file so far has ended. */
  async settled(record: DownloadRecord): Promise<void> {
    await this.#work.get(record);
  }

  track(record: DownloadRecord, work: Promise<unknown>): void {
    const all = Promise.allSettled([this.#work.get(record), work]).then(() => {
      if (this.#work.get(record) !== all) return;
      this.#work.delete(record);
      this.#onChange();
    });
    this.#work.set(record, all);
    this.#onChange();
  }
}
