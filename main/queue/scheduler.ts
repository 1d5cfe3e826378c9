import { DEFAULT_CONNECTIONS, DEFAULT_PARALLEL, MAX_CONNECTIONS, MAX_PARALLEL } from '../../common/limits.ts';
import type { Engine } from '../engine/index.ts';
import { descriptors } from '../files/descriptors.ts';
import { type Load, measureLoad } from './host-load.ts';
import type { DownloadRecord } from './record.ts';
import { Run } from './run.ts';
import { SmallFileWindows } from './small-files.ts';
import { WaitingList } from './waiting-list.ts';

/** Listings, and fetched files that wait for the disk, need no slot. Past this many, nothing more starts. */
const MOST_WITHOUT_CONNECTION = 64;
/** With this many hosts out of reach the network is taken to be away, and starting more would help nobody. */
const MOST_UNREACHABLE_HOSTS = { online: 16, offline: 2 };
/** A download holds a lock and its part file, opens its sidecar now and then, and gets as many again for sockets. */
const DESCRIPTORS_A_RUN = 8;
/** First bytes and free descriptors come without an event, so they are looked for this often. */
const REVIEW_MS = 250;

export interface Limits {
  parallel: number;
  connections: number;
  /** The user has set no number, so small files may run beyond `parallel`. */
  isAutomatic?: boolean;
}

/**
 * Decides which downloads run. `parallel` of them hold a slot, and one that stalls gives its slot up. Its host then
 * starts one download at a time, as a trial, which takes a slot only once bytes arrive. So a host in trouble holds
 * up no other, however many of its links are waiting. Small files run as extras, which need no slot.
 */
export class Scheduler {
  readonly smallFiles = new SmallFileWindows();
  readonly #engine: Engine;
  readonly #execute: (run: Run) => void;
  readonly #waiting = new WaitingList();
  readonly #waitingUrgently = new WaitingList();
  /** Started by hand: these need no slot, and ignore the schedule. */
  readonly #urgent = new WeakSet<DownloadRecord>();
  readonly #runs = new Map<string, Run>();
  readonly #trials = new Set<Run>();
  /** Hosts where a download has stalled, and no trial has had bytes since. */
  readonly #troubledHosts = new Set<string>();
  #limits: Limits = { parallel: DEFAULT_PARALLEL, connections: DEFAULT_CONNECTIONS };
  #mostConnections = MAX_CONNECTIONS;
  #review: NodeJS.Timeout | undefined;
  #pending: NodeJS.Immediate | undefined;
  #isClosed = false;

  /** `execute` must see that `ended` is called. */
  constructor(engine: Engine, execute: (run: Run) => void) {
    this.#engine = engine;
    this.#execute = execute;
  }

  get hasWaiting(): boolean {
    return this.#waiting.length + this.#waitingUrgently.length > 0;
  }

  get isHeld(): boolean {
    return this.#limits.parallel === 0;
  }

  runs(): Run[] {
    return [...this.#runs.values()].filter(({ isStopped }) => !isStopped);
  }

  runOf({ id }: DownloadRecord): Run | undefined {
    return this.#runs.get(id);
  }

  setLimits(limits: Limits): void {
    const hasShrunk = limits.parallel < this.#limits.parallel || (this.#limits.isAutomatic && !limits.isAutomatic);
    this.#limits = limits;
    for (const run of this.#runs.values()) this.applyLimits(run);
    const transferring = this.runs().filter(({ phase, record }) => phase !== 'finishing' && !this.#urgent.has(record));
    // The surplus goes back to waiting, except those that would lose their progress.
    for (const run of transferring.sort((a, b) => a.record.order - b.record.order).slice(limits.parallel)) {
      if (hasShrunk && run.progress()?.resumable !== false) run.stop();
    }
    this.advance();
  }

  /** Holds from the next `enlist` until the download is withdrawn. */
  markUrgent(record: DownloadRecord): void {
    this.#urgent.add(record);
    this.#waiting.leave(record);
  }

  enlist(record: DownloadRecord): void {
    (this.#urgent.has(record) ? this.#waitingUrgently : this.#waiting).join(record);
  }

  /** Stops a download, whether it runs or waits. */
  withdraw(record: DownloadRecord): void {
    this.#urgent.delete(record);
    this.#waiting.leave(record);
    this.#waitingUrgently.leave(record);
    this.runOf(record)?.stop();
  }

  ended(run: Run): void {
    this.#reviewHostOf(run);
    this.#trials.delete(run);
    this.#runs.delete(run.record.id);
  }

  applyLimits(run: Run): void {
    const { connections = this.#limits.connections, speedLimit = 0 } = run.record;
    run.setLimits({ connections: Math.min(connections, this.#mostConnections), speedLimit });
  }

  /** Starts whatever may start now. */
  advance(): void {
    if (this.#isClosed) return;
    for (const run of this.#runs.values()) this.#reviewHostOf(run);
    let load = this.#load();
    for (let record = this.#takeNext(load); record; record = this.#takeNext(load)) {
      this.#start(record, load);
      load = this.#load();
    }
    for (let record = this.#takeExtra(load); record; record = this.#takeExtra(load)) {
      this.#start(record, load, true);
      load = this.#load();
    }
    const share = Math.floor(descriptors.allowance / 2 / Math.max(1, load.connecting));
    this.#setMostConnections(Math.max(1, Math.min(MAX_CONNECTIONS, share)));
    if (this.#runs.size === 0 && !this.hasWaiting) {
      this.#troubledHosts.clear();
      this.smallFiles.clear();
    }
    if (this.#runs.size > 0 || (this.hasWaiting && descriptors.isExhausted)) this.#reviewSoon();
    else this.#stopReviewing();
  }

  /** Many files arrive in one turn of the event loop, and one look at the load does for them all. */
  advanceSoon(): void {
    this.#pending ??= setImmediate(() => {
      this.#pending = undefined;
      this.advance();
    });
  }

  close(): void {
    this.#isClosed = true;
    this.#stopReviewing();
    for (const run of this.#runs.values()) run.stop();
  }

  #setMostConnections(most: number): void {
    if (most === this.#mostConnections) return;
    this.#mostConnections = most;
    for (const run of this.#runs.values()) this.applyLimits(run);
  }

  #load(): Load {
    return measureLoad(this.#runs.values(), this.#trials);
  }

  get #mostRuns(): number {
    return Math.max(1, Math.floor(descriptors.allowance / DESCRIPTORS_A_RUN));
  }

  #hasRoom({ withoutConnection }: Load): boolean {
    return !descriptors.isExhausted && this.#runs.size < this.#mostRuns && withoutConnection < MOST_WITHOUT_CONNECTION;
  }

  #takeNext(load: Load): DownloadRecord | undefined {
    const { parallel, connections } = this.#limits;
    if (!this.hasWaiting || !this.#hasRoom(load)) return undefined;

    // No host gets all of anything that hosts share.
    const hostShare = Math.ceil(this.#mostRuns / 2);
    // Every download needs a connection. One more than `parallel`, so that Start now works when all slots are taken.
    const mostAtHost = Math.min(Math.max(connections, parallel + 1), hostShare);
    const urgent = this.#waitingUrgently.takeNext((host) => (load.hosts.get(host)?.connecting ?? 0) < mostAtHost);
    if (urgent) return urgent;

    if (load.slotsTaken >= parallel || this.#isNetworkAway(load)) return undefined;
    // More than `parallel`, because the trouble may lie with those links and not with their host.
    const mostStalled = Math.min(2 * parallel, hostShare);
    return this.#waiting.takeNext((host) => {
      const { stalled = 0, listing = 0, hasTrial = false } = load.hosts.get(host) ?? {};
      return !hasTrial && stalled < mostStalled && listing < Math.min(MOST_WITHOUT_CONNECTION / 2, hostShare);
    });
  }

  #takeExtra(load: Load): DownloadRecord | undefined {
    const { parallel, connections, isAutomatic } = this.#limits;
    if (!isAutomatic || this.isHeld || this.smallFiles.isEmpty || !this.#hasRoom(load)) return undefined;
    if (load.extras >= Math.min(MAX_PARALLEL, this.#mostRuns / 2) || load.slotsTaken > parallel) return undefined;
    return this.#waiting.takeNext((host, mayBeSmall) => {
      const { extras = 0, stalled = 0, listing = 0 } = load.hosts.get(host) ?? {};
      const isWell = stalled === 0 && !this.#troubledHosts.has(host);
      return mayBeSmall && isWell && extras + listing < this.smallFiles.sizeAt(host, connections - parallel);
    });
  }

  #isNetworkAway({ unreachableHosts }: Load): boolean {
    const { online, offline } = MOST_UNREACHABLE_HOSTS;
    return unreachableHosts >= online || (unreachableHosts >= offline && !this.#engine.isOnline());
  }

  #start(record: DownloadRecord, load: Load, isExtra = false): void {
    const run = new Run(this.#engine, record, isExtra);
    this.#runs.set(record.id, run);
    if (this.#troubledHosts.has(run.host) || load.hosts.get(run.host)?.stalled) this.#trials.add(run);
    this.applyLimits(run);
    this.#execute(run);
  }

  #reviewHostOf(run: Run): void {
    if (run.phase === 'stalled') this.#troubledHosts.add(run.host);
    else if (this.#trials.has(run) && run.hasDelivered) {
      this.#trials.delete(run);
      this.#troubledHosts.delete(run.host);
    }
  }

  #reviewSoon(): void {
    this.#review ??= setInterval(() => this.advance(), REVIEW_MS);
  }

  #stopReviewing(): void {
    clearInterval(this.#review);
    this.#review = undefined;
  }
}
