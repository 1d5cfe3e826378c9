import type { DownloadRecord } from './record.ts';

/** Keeps the work on each download's files in sequence: a run, the removal of its data, the next run. */
export class FileWork {
  readonly #lastSteps = new Map<DownloadRecord, Promise<void>>();
  readonly #onFree: (record: DownloadRecord) => void;

  constructor(onFree: (record: DownloadRecord) => void) {
    this.#onFree = onFree;
  }

  get isIdle(): boolean {
    return this.#lastSteps.size === 0;
  }

  isBusy(record: DownloadRecord): boolean {
    return this.#lastSteps.has(record);
  }

  append(record: DownloadRecord, step: () => Promise<void>): Promise<void> {
    const done = (this.#lastSteps.get(record) ?? Promise.resolve()).then(step).then(() => {
      if (this.#lastSteps.get(record) !== done) return;
      this.#lastSteps.delete(record);
      this.#onFree(record);
    });
    this.#lastSteps.set(record, done);
    return done;
  }

  /** Waits for the steps that have been appended so far. */
  async settled(records: DownloadRecord[] = [...this.#lastSteps.keys()]): Promise<void> {
    await Promise.all(records.flatMap((record) => this.#lastSteps.get(record) ?? []));
  }
}
