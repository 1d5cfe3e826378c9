import { canCancel, canPause, canResume, canRetry, type DownloadView, type Totals } from '../../common/downloads.ts';
import { SluiceError } from '../../common/errors.ts';
import { DEFAULT_CONNECTIONS, DEFAULT_PARALLEL } from '../../common/limits.ts';
import { discardPartial } from '../engine/disk/recover.ts';
import type { Engine } from '../engine/engine.ts';
import type { Errand, RemoteFolder } from '../providers/provider.ts';
import { nameFor } from '../providers/walk.ts';
import { Groups, groupView } from './groups.ts';
import { Line } from './line.ts';
import { listFolder, requireInGroupFolder } from './list-folder.ts';
import { failure, figuresOf, success } from './outcomes.ts';
import type { Plan, Planner } from './planner.ts';
import { addToLog, type DownloadRecord, viewOfStopped } from './record.ts';
import { Run } from './run.ts';

/** Listings, and fetched files that wait for the disk, need no slot. Past this many, nothing more starts. */
const MOST_WITHOUT_SLOT = 64;

export interface QueueHooks {
  plan: Planner;
  /** The stored part of a record has changed. */
  saved(record: DownloadRecord): void;
  /** Only what is shown of it has changed. */
  touched(record: DownloadRecord): void;
  removed?(record: DownloadRecord): void;
  noted?(record: DownloadRecord, text: string): void;
  /** Settles when every saved change would survive a crash. */
  flush?(): Promise<void>;
}

/** Runs downloads in a sliding window. A record that is running keeps the status `queued`, so a restart runs it again. */
export class Queue {
  readonly groups = new Groups();
  readonly #engine: Engine;
  readonly #hooks: QueueHooks;
  readonly #records = new Map<string, DownloadRecord>();
  readonly #line = new Line();
  readonly #runs = new Map<string, Run>();
  /** Work on a record's files: a run, or the removal of its data. The next step waits for it. */
  readonly #busy = new Map<string, Promise<void>>();
  /** Started by hand, outside the window. */
  readonly #urgent = new Set<DownloadRecord>();
  #limits = { parallel: DEFAULT_PARALLEL, connections: DEFAULT_CONNECTIONS };
  #lastOrder = 0;
  #isClosed = false;

  constructor(engine: Engine, hooks: QueueHooks) {
    this.#engine = engine;
    this.#hooks = hooks;
  }

  get isIdle(): boolean {
    return this.#busy.size === 0 && this.#line.length === 0;
  }

  get restraints(): Pick<Totals, 'isHeld' | 'speedLimit'> {
    return { isHeld: this.#limits.parallel === 0, speedLimit: this.#engine.speedLimit.rate };
  }

  records(): DownloadRecord[] {
    return [...this.#records.values()];
  }

  runs(): Run[] {
    return [...this.#runs.values()].filter(({ isStopped }) => !isStopped);
  }

  runOf({ id }: DownloadRecord): Run | undefined {
    return this.#runs.get(id);
  }

  has(id: string): boolean {
    return this.#records.has(id);
  }

  get(id: string): DownloadRecord {
    const record = this.#records.get(id);
    if (!record) throw new SluiceError('unknown-download', 'There is no download with that ID.');
    return record;
  }

  view(record: DownloadRecord): DownloadView {
    const own = (one: DownloadRecord): DownloadView => this.runOf(one)?.view() ?? viewOfStopped(one);
    return record.isGroup ? groupView(own(record), this.groups.membersOf(record).map(own)) : own(record);
  }

  groupOf({ groupId }: DownloadRecord): DownloadRecord | undefined {
    return groupId === undefined ? undefined : this.#records.get(groupId);
  }

  setLimits(limits: { parallel: number; connections: number }): void {
    const hasShrunk = limits.parallel < this.#limits.parallel;
    this.#limits = limits;
    for (const run of this.#runs.values()) this.#limit(run);
    const transferring = this.runs().filter(({ phase, record }) => phase !== 'finishing' && !this.#urgent.has(record));
    // The surplus goes back in line, except those that would lose their progress.
    for (const run of transferring.sort((a, b) => a.record.order - b.record.order).slice(limits.parallel)) {
      if (hasShrunk && run.progress()?.resumable !== false) run.stop();
    }
    this.#advance();
  }

  /** Takes the records of an earlier start as they are. */
  restore(records: DownloadRecord[]): void {
    for (const record of records) {
      this.#records.set(record.id, record);
      this.groups.add(record);
      this.#lastOrder = Math.max(this.#lastOrder, record.order);
      if (record.status === 'queued') this.#line.join(record);
      if (record.status === 'cancelled') void this.#discard(record);
    }
    this.#advance();
  }

  add(records: DownloadRecord[]): void {
    for (const record of records) {
      this.#records.set(record.id, record);
      this.groups.add(record);
      this.update(record, { order: record.order || Math.floor(this.#lastOrder) + 1 });
    }
    this.#advance();
  }

  update(record: DownloadRecord, change: Partial<DownloadRecord>): void {
    Object.assign(record, change);
    if (!this.#records.has(record.id)) return;
    const run = this.runOf(record);
    if (run) this.#limit(run);
    if (record.status !== 'queued') {
      run?.stop();
      this.#urgent.delete(record);
    }
    this.#lastOrder = Math.max(this.#lastOrder, record.order);
    if (record.status === 'queued' && !this.#busy.has(record.id)) this.#line.join(record);
    else this.#line.leave(record);
    this.#hooks.saved(record);
  }

  async pause(records: DownloadRecord[]): Promise<void> {
    for (const record of records) if (canPause(record.status)) this.update(record, { status: 'paused' });
    await this.#settled(records);
  }

  resume(records: DownloadRecord[]): void {
    this.#requeue(records.filter(({ status }) => canResume(status)));
  }

  retry(records: DownloadRecord[]): void {
    this.#requeue(records.filter(({ status }) => canRetry(status)));
  }

  startNow(records: DownloadRecord[]): void {
    const chosen = records.filter((record) => record.status !== 'completed');
    for (const record of chosen) this.#urgent.add(record);
    this.#requeue(chosen);
  }

  async cancel(records: DownloadRecord[]): Promise<void> {
    const chosen = records.filter(({ status }) => canCancel(status));
    for (const record of chosen) this.update(record, { status: 'cancelled', problem: null, finishedAt: Date.now() });
    await Promise.all(chosen.map((record) => this.#discard(record)));
  }

  async remove(records: DownloadRecord[]): Promise<void> {
    await this.cancel(records);
    for (const record of records) {
      this.#line.leave(record);
      this.groups.delete(record);
      this.runOf(record)?.stop();
      if (this.#records.delete(record.id)) this.#hooks.removed?.(record);
    }
  }

  /** Stops everything with its progress saved, and leaves each status as it is. */
  async close(): Promise<void> {
    this.#isClosed = true;
    for (const run of this.#runs.values()) run.stop();
    await Promise.all(this.#busy.values());
  }

  #requeue(records: DownloadRecord[]): void {
    for (const record of records) this.update(record, { status: 'queued', problem: null, finishedAt: null });
    this.#advance();
  }

  #advance(): void {
    if (this.#isClosed) return;
    for (const record of this.#urgent) if (!this.#busy.has(record.id)) this.#start(record);
    while (this.#hasFreeSlot()) {
      const record = this.#line.takeNext();
      if (!record) return;
      this.#start(record);
    }
  }

  #start(record: DownloadRecord): void {
    const run = new Run(this.#engine, record);
    this.#line.leave(record);
    this.#runs.set(record.id, run);
    this.#limit(run);
    void this.#occupy(record, () => this.#execute(run));
    this.#hooks.touched(record);
  }

  #hasFreeSlot(): boolean {
    const { parallel } = this.#limits;
    const count = { transferring: 0, stalled: 0, finishing: 0, listing: 0 };
    for (const { phase } of this.#runs.values()) count[phase]++;
    // With the network away every download stalls, and starting the whole line would help nobody.
    return (
      count.transferring + Math.max(0, count.stalled - parallel) < parallel &&
      count.finishing + count.listing < MOST_WITHOUT_SLOT
    );
  }

  async #execute(run: Run): Promise<void> {
    const { record } = run;
    const outcome = await run
      .start({
        plan: (_record, errand) => this.#plan(record, errand),
        list: (folder, errand) => this.#list(record, folder, errand),
        named: (name, dir) =>
          this.update(record, { name, dir, sortsByType: undefined, hasPart: true, ...figuresOf(run.progress()) }),
        note: (text) => this.#note(record, text),
        publishing: async (publishing) => {
          this.update(record, { publishing });
          await this.#hooks.flush?.();
        },
        changed: () => {
          this.#hooks.touched(record);
          this.#advance();
        },
      })
      .then(
        // A file that got its name is complete, even if a pause or cancel came a moment before.
        (finished) => {
          if (finished.wasThere) this.#note(record, 'It was already there, unchanged.');
          return success(finished);
        },
        (error: unknown) => (run.isStopped ? undefined : failure(error)),
      );
    this.#runs.delete(record.id);
    if (outcome?.problem) addToLog(record, outcome.problem.message);
    this.update(record, { ...figuresOf(run.progress()), ...outcome });
  }

  async #plan(record: DownloadRecord, errand: Errand): Promise<Plan> {
    const group = this.groupOf(record);
    if (group) await requireInGroupFolder(record, group);
    return this.#hooks.plan(record, errand);
  }

  #list(record: DownloadRecord, folder: RemoteFolder, errand: Errand): Promise<void> {
    this.update(record, { isGroup: true, name: record.chosenName ?? nameFor(folder) });
    this.#advance();
    // A subfolder that is tried again brings its files to the group that it is in.
    const members = this.groups.membersOf(this.groupOf(record) ?? record);
    return listFolder(folder, record, { members, add: (records) => this.add(records) }, errand);
  }

  #discard(record: DownloadRecord): Promise<void> {
    if (!record.hasPart && !this.#busy.has(record.id)) return Promise.resolve();
    return this.#occupy(record, async () => {
      if (!record.hasPart) return;
      await discardPartial(record.dir, record.name, record.id).catch(() =>
        this.#note(record, `${record.name}.part could not be removed.`),
      );
      this.update(record, { hasPart: undefined, publishing: undefined, received: 0, checksumResults: undefined });
    });
  }

  #occupy(record: DownloadRecord, work: () => Promise<void>): Promise<void> {
    const done = (this.#busy.get(record.id) ?? Promise.resolve()).then(work).then(() => {
      if (this.#busy.get(record.id) !== done) return;
      this.#busy.delete(record.id);
      if (record.status === 'queued' && this.#records.has(record.id)) this.#line.join(record);
      this.#advance();
      if (this.#records.has(record.id)) this.#hooks.touched(record);
    });
    this.#busy.set(record.id, done);
    return done;
  }

  async #settled(records: DownloadRecord[]): Promise<void> {
    await Promise.all(records.flatMap(({ id }) => this.#busy.get(id) ?? []));
  }

  #limit(run: Run): void {
    run.limit({
      connections: run.record.connections ?? this.#limits.connections,
      speedLimit: run.record.speedLimit ?? 0,
    });
  }

  #note(record: DownloadRecord, text: string): void {
    addToLog(record, text);
    this.#hooks.noted?.(record, text);
  }
}
