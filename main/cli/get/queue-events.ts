import { join } from 'node:path';
import { msg } from '../../../common/message.ts';
import type { Queue } from '../../queue/queue.ts';
import type { DownloadRecord } from '../../queue/record.ts';
import type { ExtractionSummary, ProgressEvent, Reporter, Summary } from './events.ts';
import { folderHint } from './folder-hint.ts';

export const subjectOf = ({ id, url, name }: DownloadRecord): { id: string; url: string; name: string } => ({
  id,
  url,
  name,
});

/** Tells a reporter what the queue's changes mean, each once. */
export class QueueEvents {
  readonly #reporter: Reporter;
  readonly #queue: () => Queue;
  readonly #timer: NodeJS.Timeout;
  /** Downloads that have started and not ended, with what each last waited for. */
  readonly #open = new Map<DownloadRecord, string | undefined>();
  readonly #ended = new Set<DownloadRecord>();
  readonly #unchanged = new Set<DownloadRecord>();
  readonly #summary: Summary = { completed: 0, failed: 0, paused: 0 };

  constructor(reporter: Reporter, queue: () => Queue) {
    this.#reporter = reporter;
    this.#queue = queue;
    this.#timer = setInterval(() => this.#progress(), reporter.everyMs);
  }

  changed(record: DownloadRecord): void {
    const run = this.#queue().runOf(record);
    const subject = subjectOf(record);
    if (run) {
      if (!this.#open.has(record)) this.#reporter.report({ event: 'started', ...subject });
      const message = run.waitingFor?.message;
      if (message && message !== this.#open.get(record))
        this.#reporter.report({ event: 'waiting', ...subject, message });
      this.#open.set(record, message);
    } else if (record.status !== 'queued' && !this.#ended.has(record)) {
      this.#open.delete(record);
      this.#ended.add(record);
      // A folder is reported through its files.
      if (record.isGroup && !record.problem) {
        if (record.recursive && this.#queue().groups.membersOf(record).length === 0)
          this.noted(record, msg`The folder has no files, or none that pass the filters.`.message);
        return;
      }
      const { problem: error, dir, name, received: size } = record;
      this.#summary[error ? 'failed' : 'completed']++;
      this.#reporter.report(
        error
          ? { event: 'failed', ...subject, error }
          : {
              event: 'completed',
              ...subject,
              path: join(dir, name),
              size,
              unchanged: Number(this.#unchanged.has(record)),
            },
      );
      const hint = error ? undefined : folderHint(record);
      if (hint) this.noted(record, hint.message);
    }
  }

  unchanged(record: DownloadRecord): void {
    this.#unchanged.add(record);
  }

  noted(record: DownloadRecord, message: string): void {
    const unchanged = Number(this.#unchanged.has(record) && !this.#ended.has(record));
    this.#reporter.report({ event: 'note', ...subjectOf(record), message, unchanged });
  }

  /** `extract` runs once the downloads' progress has stopped, and before the summary. */
  async finish(extract?: (reporter: Reporter) => Promise<ExtractionSummary>): Promise<Summary> {
    clearInterval(this.#timer);
    for (const record of this.#open.keys()) {
      this.#reporter.report({ event: 'paused', ...subjectOf(record), received: record.received, size: record.size });
    }
    const summary = { ...this.#summary, ...(await extract?.(this.#reporter)) };
    summary.paused = this.#queue().records().length - this.#ended.size;
    this.#reporter.report({ event: 'summary', ...summary, unchanged: this.#unchanged.size });
    return summary;
  }

  #progress(): void {
    const queue = this.#queue();
    const running = queue.runs().map((run): ProgressEvent => {
      const { status, received, size, speed, secondsLeft, connections } = run.view();
      return { event: 'progress', ...subjectOf(run.record), status, received, size, speed, secondsLeft, connections };
    });
    this.#reporter.progress(running, {
      ended: this.#ended.size,
      total: queue.records().length,
    });
  }
}
