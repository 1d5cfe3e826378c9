import type { DownloadView } from '../../../common/downloads.ts';
import type { Problem } from '../../../common/errors.ts';

type Subject = Pick<DownloadView, 'id' | 'url' | 'name'>;

export type ProgressEvent = { event: 'progress' } & Subject &
  Pick<DownloadView, 'status' | 'received' | 'size' | 'speed' | 'secondsLeft' | 'connections'>;

/** With `--extract`. A set of parts counts once. */
export interface ExtractionSummary {
  extracted: number;
  notExtracted: number;
  isInterrupted?: boolean;
}

export interface Summary extends Partial<ExtractionSummary> {
  completed: number;
  failed: number;
  /** Left unfinished by an interruption. */
  paused: number;
}

/** What `--json` prints. Programs rely on it, so fields and events may be added but never changed. */
export type GetEvent =
  | ({ event: 'started' } & Subject)
  | ProgressEvent
  | ({ event: 'waiting' | 'note'; message: string } & Subject)
  | ({ event: 'completed'; path: string; size: number } & Subject)
  | ({ event: 'failed'; error: Problem } & Subject)
  | ({ event: 'paused'; received: number; size: number | null } & Subject)
  | ({ event: 'extracting'; fraction: number } & Subject)
  | ({ event: 'extracted'; path: string; files: number; size: number; leftOut: number } & Subject)
  | ({ event: 'not-extracted'; error: Problem } & Subject)
  | ({ event: 'summary' } & Summary);

/** With what only the lines for people say: how many of the event's files were already there. */
export type ReportedEvent = GetEvent & { unchanged?: number };

export interface Reporter {
  /** How often it wants progress. */
  everyMs: number;
  report(event: Exclude<ReportedEvent, ProgressEvent>): void;
  progress(running: ProgressEvent[], files: { ended: number; total: number }): void;
}
