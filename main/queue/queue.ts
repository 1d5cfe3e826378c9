import { canCancel, canPause, canResume, canRetry, type DownloadView, type Totals } from '../../common/downloads.ts';
import { SluiceError } from '../../common/errors.ts';
import { type Message, msg } from '../../common/message.ts';
import type { Engine } from '../engine/index.ts';
import { LargerThanExpected, ReaderTable, taskType } from '../engine/index.ts';
import type { ProviderCall } from '../providers/provider.ts';
import { nameFor } from '../providers/walk.ts';
import { requireAllowedFolder } from './allowed-folders.ts';
import { DescriptorShortages } from './descriptor-shortages.ts';
import { FileWork } from './file-work.ts';
import type { FolderPlan } from './folder-plan.ts';
import { Groups, groupView } from './groups.ts';
import { listFolder, requireInGroupFolder } from './list-folder.ts';
import { failure, figuresOf, success } from './outcomes.ts';
import type { Plan, Planner } from './planner.ts';
import { addToLog, type DownloadRecord, viewOfStopped } from './record.ts';
import type { Run } from './run.ts';
import { type Limits, Scheduler } from './scheduler.ts';
import type { Vetting } from './vetting.ts';

export interface QueueHooks {
  plan: Planner;
  /** The stored part of a record has changed. */
  saved(record: DownloadRecord): void;
  /** Only what is shown of it has changed. */
  touched(record: DownloadRecord): void;
  /** A new file has its name. Not for one that was already there. */
  finished?(record: DownloadRecord): void;
  /** Its file was already there. Comes before the note that says so, and before it is completed. */
  unchanged?(record: DownloadRecord): void;
  removed?(record: DownloadRecord): void;
  noted?(record: DownloadRecord, text: Message): void;
  /** Settles when every saved change would survive a crash. */
  flush?(): Promise<void>;
}

/** Every download and its state. A record that is running keeps the status `queued`, so a restart runs it again. */
export class Queue {
  readonly groups = new Groups();
  /** These run, but nothing of that is shown or stored until they have passed. */
  readonly vettings = new WeakMap<DownloadRecord, Vetting>();
  readonly readers: ReaderTable;
  readonly #engine: Engine;
  readonly #hooks: QueueHooks;
  readonly #records = new Map<string, DownloadRecord>();
  readonly #scheduler: Scheduler;
  readonly #fileWork = new FileWork((record) => this.#freed(record));
  /** Listed until their data is gone, so that a crash leaves no stray part file. No command can start them. */
  readonly #removed = new WeakSet<DownloadRecord>();
  readonly #shortages: DescriptorShortages;
  #lastOrder = 0;

  constructor(engine: Engine, hooks: QueueHooks) {
    this.#engine = engine;
    this.#hooks = hooks;
    this.#shortages = new DescriptorShortages(engine, (record, text) => this.#note(record, text));
    this.readers = new ReaderTable(engine.clock);
    this.#scheduler = new Scheduler(engine, (run) => {
      void this.#fileWork.append(run.record, () => this.#execute(run));
      this.#touched(run.record);
    });
  }

  get isIdle(): boolean {
    return this.#fileWork.isIdle && !this.#scheduler.hasWaiting;
  }

  get limitsInForce(): Pick<Totals, 'isHeld' | 'speedLimit'> {
    return { isHeld: this.#scheduler.isHeld, speedLimit: this.#engine.speedLimit.rate };
  }

  records(): DownloadRecord[] {
    return [...this.#records.values()];
  }

  runs(): Run[] {
    return this.#scheduler.runs().filter(({ record }) => !this.vettings.has(record));
  }

  runOf(record: DownloadRecord): Run | undefined {
    return this.#scheduler.runOf(record);
  }

  has(id: string): boolean {
    return this.#records.has(id);
  }

  get(id: string): DownloadRecord {
    const record = this.#records.get(id);
    if (!record) throw new SluiceError('unknown-download', msg`There is no download with that ID.`);
    return record;
  }

  view(record: DownloadRecord): DownloadView {
    const own = (one: DownloadRecord): DownloadView =>
      this.vettings.get(one)?.shown ?? this.runOf(one)?.view() ?? viewOfStopped(one);
    return record.isGroup ? groupView(own(record), this.groups.membersOf(record).map(own)) : own(record);
  }

  groupOf({ groupId }: DownloadRecord): DownloadRecord | undefined {
    return groupId === undefined ? undefined : this.#records.get(groupId);
  }

  setLimits(limits: Limits): void {
    this.#scheduler.setLimits(limits);
  }

  /** Takes the records of an earlier start as they are. */
  restore(records: DownloadRecord[]): void {
    for (const record of records) {
      this.#records.set(record.id, record);
      this.groups.add(record);
      this.#lastOrder = Math.max(this.#lastOrder, record.order);
      this.#reschedule(record);
      if (record.status === 'cancelled') void this.#discard(record);
    }
    this.#scheduler.advance();
  }

  add(records: DownloadRecord[]): void {
    for (const record of records) {
      this.#records.set(record.id, record);
      this.groups.add(record);
      this.update(record, { order: record.order || Math.floor(this.#lastOrder) + 1 });
    }
    this.#scheduler.advance();
  }

  update(record: DownloadRecord, change: Partial<DownloadRecord>): void {
    Object.assign(record, change);
    const vetting = this.vettings.get(record);
    if (!vetting && !this.#records.has(record.id)) return;
    this.#lastOrder = Math.max(this.#lastOrder, record.order);
    this.#reschedule(record);
    if (vetting) vetting.updated();
    else this.#hooks.saved(record);
  }

  async pause(records: DownloadRecord[]): Promise<void> {
    for (const record of records) if (canPause(record.status)) this.update(record, { status: 'paused' });
    await this.#fileWork.settled(records);
  }

  resume(records: DownloadRecord[]): void {
    this.#requeue(records.filter(({ status }) => canResume(status)));
  }

  retry(records: DownloadRecord[]): void {
    this.#requeue(records.filter(({ status }) => canRetry(status)));
  }

  startNow(records: DownloadRecord[]): void {
    const chosen = records.filter((record) => record.status !== 'completed');
    for (const record of chosen) this.#scheduler.markUrgent(record);
    this.#requeue(chosen);
  }

  async cancel(records: DownloadRecord[]): Promise<void> {
    const chosen = records.filter(({ status }) => canCancel(status));
    for (const record of chosen) this.update(record, { status: 'cancelled', problem: null, finishedAt: Date.now() });
    await Promise.all(chosen.map((record) => this.#discard(record)));
  }

  async remove(records: DownloadRecord[]): Promise<void> {
    for (const record of records) this.#removed.add(record);
    await this.cancel(records);
    // An earlier cancel may still be deleting.
    await this.#fileWork.settled(records);
    for (const record of records) {
      this.groups.delete(record);
      if (this.#records.delete(record.id)) this.#hooks.removed?.(record);
    }
  }

  /** Stops everything with its progress saved, and leaves each status as it is. */
  async close(): Promise<void> {
    this.#scheduler.close();
    await this.#fileWork.settled();
  }

  #requeue(records: DownloadRecord[]): void {
    for (const record of records) {
      if (!this.#removed.has(record)) this.update(record, { status: 'queued', problem: null, finishedAt: null });
    }
    this.#scheduler.advance();
  }

  /** Brings the scheduler in step with a record. Nothing else lets a download start. */
  #reschedule(record: DownloadRecord): void {
    const run = this.runOf(record);
    if (record.status !== 'queued' || this.#removed.has(record)) this.#scheduler.withdraw(record);
    else if (run) this.#scheduler.applyLimits(run);
    else if (!this.#fileWork.isBusy(record)) this.#scheduler.enlist(record);
  }

  #freed(record: DownloadRecord): void {
    this.#reschedule(record);
    this.#scheduler.advanceSoon();
    this.#touched(record);
  }

  #touched(record: DownloadRecord): void {
    if (this.#records.has(record.id)) this.#hooks.touched(record);
  }

  async #execute(run: Run): Promise<void> {
    const { record, host } = run;
    const { smallFiles } = this.#scheduler;
    let isNewFile = false;
    const outcome = await run
      .start({
        plan: (_record, call) => this.#plan(record, call),
        readers: this.readers.of(record),
        list: (folder, call) => this.#list(record, folder, call),
        answered: (answer) => {
          smallFiles.answered(host, answer, run.isExtra);
          this.#scheduler.advanceSoon();
        },
        arrived: (size, ms) => smallFiles.fetched(host, size, ms),
        named: (name, dir) =>
          this.update(record, { name, dir, sortsByType: undefined, hasPart: true, ...figuresOf(run.progress()) }),
        note: (text) => this.#note(record, text),
        publishing: async (publishing) => {
          this.update(record, { publishing });
          // The store reports its own failure, which is no reason to withhold a verified file.
          await this.#hooks.flush?.().catch(() => {});
        },
        changed: () => {
          this.#touched(record);
          this.#scheduler.advanceSoon();
        },
      })
      .then(
        // A file that got its name is complete, even if a pause or cancel came a moment before.
        (finished) => {
          if (finished.wasThere) {
            this.#hooks.unchanged?.(record);
            this.#note(record, msg`It was already there, unchanged.`);
          }
          isNewFile = !finished.wasThere && !record.isGroup;
          return success(finished);
        },
        (error: unknown): Partial<DownloadRecord> | undefined => {
          // It stays queued, and with its size known it waits for a slot.
          if (error instanceof LargerThanExpected) return { size: error.size };
          return run.isStopped || this.#shortages.keepsQueued(run, error) ? undefined : failure(error);
        },
      );
    this.#scheduler.ended(run);
    if (outcome?.problem) addToLog(record, outcome.problem);
    this.update(record, { ...figuresOf(run.progress()), ...outcome });
    if (isNewFile) this.#hooks.finished?.(record);
  }

  async #plan(record: DownloadRecord, call: ProviderCall): Promise<Plan> {
    const group = this.groupOf(record);
    if (group) await requireInGroupFolder(record, group);
    const plan = await this.#hooks.plan(record, call);
    const vetting = this.vettings.get(record);
    // A mirror that stood in for the link would show nothing about the link.
    return vetting ? { ...plan, mirrors: [], vetting } : plan;
  }

  #list(record: DownloadRecord, folder: FolderPlan, call: ProviderCall): Promise<void> {
    this.update(record, { isGroup: true, name: record.chosenName ?? nameFor(folder) });
    this.#scheduler.advance();
    // A subfolder that is tried again brings its files to the group that it is in.
    const members = this.groups.membersOf(this.groupOf(record) ?? record);
    return listFolder(folder, record, { members, add: (records) => this.add(records) }, call);
  }

  #discard(record: DownloadRecord): Promise<void> {
    if (!record.hasPart && !this.#fileWork.isBusy(record)) return Promise.resolve();
    return this.#fileWork.append(record, async () => {
      if (!record.hasPart) return;
      const { discard } = await taskType(record.task);
      await requireAllowedFolder(record, record.dir)
        .then(() => discard({ dir: record.dir, name: record.name, key: record.id }))
        .catch(() => this.#note(record, msg`${record.name}.part could not be removed.`));
      const video = record.video && { videoProgress: undefined, endsRecording: undefined, size: null };
      this.update(record, {
        hasPart: undefined,
        publishing: undefined,
        received: 0,
        checksumResults: undefined,
        ...video,
      });
    });
  }

  #note(record: DownloadRecord, text: Message): void {
    addToLog(record, text);
    this.#hooks.noted?.(record, text);
  }
}
