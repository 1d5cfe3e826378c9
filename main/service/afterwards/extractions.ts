import { archivePart, type Extraction, type ExtractOptions, isUnderWay } from '../../../common/archives.ts';
import { SluiceError, toProblem } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import type { Settings } from '../../../common/settings.ts';
import { leftOutNote, notAnArchive } from '../../extract/errors.ts';
import { requireAllowedFolder } from '../../queue/allowed-folders.ts';
import { partsOfSet } from '../../queue/archive-sets.ts';
import { requireUndeleted } from '../../queue/deleted-archive.ts';
import type { Queue } from '../../queue/queue.ts';
import { addToLog, type DownloadRecord } from '../../queue/record.ts';
import type { FollowUps } from './follow-ups.ts';

const WAITING: Extraction = { status: 'waiting' };

interface Parts {
  queue: Queue;
  followUps: FollowUps;
  settings(): Settings;
  /** Only what is shown of it has changed. */
  touched(record: DownloadRecord): void;
  /** Its extraction is no longer under way, whatever came of it. */
  ended(record: DownloadRecord): void;
}

/** Extracts finished archives, one at a time, each once all of its parts are there. */
export class Extractions {
  readonly #parts: Parts;
  readonly #waiting = new Set<DownloadRecord>();
  /** Each ends a file's follow-up, for which clearing, the user's program and "when done" wait. */
  readonly #releases = new Map<DownloadRecord, () => void>();
  /** For one try, and never stored. */
  readonly #passwords = new WeakMap<DownloadRecord, string | undefined>();
  #running: { records: DownloadRecord[]; stop: AbortController; ended: Promise<void> } | undefined;
  #timer: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** For a download that has just finished. */
  add(record: DownloadRecord): void {
    const { queue, settings } = this.#parts;
    if (!archivePart(record.name)) return;
    const isAwaited = partsOfSet(record, [...this.#waiting]).length > 1;
    if (!(record.extract || isAwaited || settings().extractArchives)) return;
    // Other formats end in .z64 or .s19 too. If it is a part, its set's main file will start the extraction.
    const isLoneVolume = /\.[rsz]\d+$/i.test(record.name) && partsOfSet(record, queue.records()).length === 1;
    if (record.extract || !isLoneVolume) this.#enlist(record);
  }

  /** Starts over what was under way when Sluice last ended. */
  restore(records: DownloadRecord[]): void {
    for (const record of records) if (isUnderWay(record.extraction)) this.#enlist(record);
  }

  start(record: DownloadRecord, { password, deletesArchive }: ExtractOptions & { password?: string }): void {
    if (record.status !== 'completed' || record.isGroup)
      throw new SluiceError('wrong-state', msg`Only a finished file can be extracted.`);
    if (!archivePart(record.name)) throw notAnArchive(record.name);
    requireUndeleted(record);
    if (this.#running?.records.includes(record))
      throw new SluiceError('wrong-state', msg`${record.name} is already being extracted.`);
    this.#passwords.set(record, password);
    if (deletesArchive !== undefined) record.extract = { deletesArchive };
    this.#enlist(record);
  }

  /** Stops its whole set, and forgets a failure. Settles when the unfinished folder is gone. */
  async cancel(record: DownloadRecord): Promise<void> {
    const running = this.#running?.records.includes(record) ? this.#running : undefined;
    for (const part of partsOfSet(record, this.#parts.queue.records()))
      if (this.#waiting.has(part) || part.extraction?.status === 'failed') this.#end(part, undefined);
    running?.stop.abort();
    await running?.ended;
  }

  /** Another download's change may be what a set was waiting for. */
  changed(): void {
    if (this.#waiting.size > 0 && !this.#isClosed) this.#timer ??= setTimeout(() => this.#advance(), 50);
  }

  removed(record: DownloadRecord): void {
    if (this.#running?.records.includes(record)) this.#running.stop.abort();
    else if (this.#waiting.has(record)) this.#end(record, undefined);
    this.changed();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    this.#running?.stop.abort();
    await this.#running?.ended;
  }

  #enlist(record: DownloadRecord): void {
    this.#waiting.add(record);
    this.#hold(record);
    this.#parts.queue.update(record, { extraction: WAITING });
  }

  #hold(record: DownloadRecord): void {
    if (this.#releases.has(record)) return;
    this.#parts.followUps.track(record, new Promise<void>((release) => this.#releases.set(record, release)));
  }

  #release(record: DownloadRecord): void {
    this.#releases.get(record)?.();
    this.#releases.delete(record);
  }

  #end(record: DownloadRecord, extraction: Extraction | undefined): void {
    this.#waiting.delete(record);
    this.#passwords.delete(record);
    this.#parts.queue.update(record, { extraction });
    this.#parts.ended(record);
    this.#release(record);
  }

  #advance(): void {
    this.#timer = undefined;
    const all = this.#parts.queue.records();
    const seen = new Set<DownloadRecord>();
    for (const record of this.#waiting) {
      if (this.#running) return;
      if (seen.has(record)) continue;
      const set = partsOfSet(record, all);
      for (const part of set) seen.add(part);
      const arrived = set.filter(({ status }) => status === 'completed');
      if (arrived.length === set.length) {
        const stop = new AbortController();
        this.#running = { records: set, stop, ended: this.#run(record, set, stop.signal) };
      } else if (set.some(({ status }) => status === 'queued')) {
        for (const part of arrived) if (this.#waiting.has(part)) this.#hold(part);
      } else {
        // A paused or failed part may never come, and must not keep the computer from sleeping.
        for (const part of arrived) this.#release(part);
      }
    }
  }

  async #run(asked: DownloadRecord, set: DownloadRecord[], signal: AbortSignal): Promise<void> {
    const { queue, touched, settings } = this.#parts;
    const progress: Extraction = { status: 'extracting', fraction: 0 };
    for (const record of set) {
      this.#waiting.delete(record);
      this.#hold(record);
      queue.update(record, { extraction: progress });
    }
    const wish = [asked, ...set].map(({ extract }) => extract?.deletesArchive).find((one) => one !== undefined);
    let outcome: Extraction | undefined;
    try {
      await requireAllowedFolder(asked, asked.dir);
      const { extractArchive } = await import('../../extract/extract.ts');
      const { folder, leftOut, isArchiveDeleted } = await extractArchive({
        dir: asked.dir,
        name: asked.name,
        password: set.map((record) => this.#passwords.get(record)).find(Boolean),
        deletable: (wish ?? settings().deleteArchives) ? set.map(({ name }) => name) : [],
        signal,
        onProgress(fraction) {
          if (fraction - progress.fraction < 0.005) return;
          progress.fraction = fraction;
          for (const record of set) if (queue.has(record.id)) touched(record);
        },
      });
      outcome = { status: 'extracted', folder, leftOut, isArchiveDeleted };
      addToLog(asked, msg`Extracted to ${folder}.`);
      if (leftOut > 0) addToLog(asked, leftOutNote(leftOut));
    } catch (error) {
      if (!signal.aborted) outcome = { status: 'failed', problem: toProblem(error) };
      if (outcome?.status === 'failed') addToLog(asked, msg`It could not be extracted. ${outcome.problem}`);
    }
    this.#running = undefined;
    // It is still stored as under way, so the next start takes it up.
    if (this.#isClosed && !outcome) return;
    for (const record of set) {
      // One row is enough to say why a set failed, and one run of the user's program for the folder.
      if (record !== asked && outcome?.status === 'extracted' && outcome.isArchiveDeleted)
        record.awaitsProgram = undefined;
      this.#end(record, record === asked || outcome?.status === 'extracted' ? outcome : undefined);
    }
    this.changed();
  }
}
