import type { DownloadView } from '../../common/downloads.ts';
import type { Problem } from '../../common/errors.ts';
import { SMALL_FILE_BYTES } from '../../common/limits.ts';
import type { ArrivedBytes, Engine, Finished, Listener, Progress, Readers, Task, TaskLimits } from '../engine/index.ts';
import { taskType } from '../engine/index.ts';
import { trace, traced, tracedError } from '../net/trace.ts';
import type { ProviderCall } from '../providers/provider.ts';
import { providerCall } from '../providers/provider-call.ts';
import type { FolderPlan } from './folder-plan.ts';
import { withReplanning } from './plan-again.ts';
import type { Planner } from './planner.ts';
import { addToLog, type DownloadRecord, hostOf, viewOfStopped } from './record.ts';
import { SpeedMeter } from './speed-meter.ts';

/** After waiting this long, a download lets another use its slot. */
const STALLED_AFTER_MS = 3000;

export interface RunHooks extends Pick<Listener, 'answered' | 'named' | 'note' | 'publishing'> {
  plan: Planner;
  readers: Readers;
  /** The link has turned out to be a folder. */
  list(folder: FolderPlan, call: ProviderCall): Promise<void>;
  /** Every byte has arrived. */
  arrived(size: number, ms: number): void;
  /** Its phase has changed, and with it perhaps its need for a slot. */
  changed(): void;
}

/** A download while the engine works on it. */
export class Run {
  readonly record: DownloadRecord;
  readonly host: string;
  /** Started beyond the ordinary number, because its host's files have been small. */
  readonly isExtra: boolean;
  readonly #engine: Engine;
  readonly #stop = new AbortController();
  readonly #meter: SpeedMeter;
  #task: Task | undefined;
  #limits = { connections: 1, speedLimit: 0 };
  #waitingFor: Problem | null = null;
  #stallTimer: NodeJS.Timeout | undefined;
  #isStalled = false;
  #isFetched = false;
  #isListing = false;
  #size: number | null = null;

  constructor(engine: Engine, record: DownloadRecord, isExtra = false) {
    this.isExtra = isExtra;
    this.#engine = engine;
    this.record = record;
    this.host = hostOf(record);
    this.#meter = new SpeedMeter(engine.clock.now());
  }

  get isStopped(): boolean {
    return this.#stop.signal.aborted;
  }

  /** An extra download needs a slot too if its file proves large after its part file was made. */
  get needsSlot(): boolean {
    if (!this.isExtra) return true;
    if (!this.record.hasPart) return false;
    return (this.#size ?? this.progress()?.received ?? 0) > SMALL_FILE_BYTES;
  }

  get waitingFor(): Problem | null {
    return this.#waitingFor;
  }

  /** Whether the host has given this run anything. */
  get hasDelivered(): boolean {
    return this.#isFetched || this.#isListing || (this.progress()?.fetched ?? 0) > 0;
  }

  get phase(): 'transferring' | 'stalled' | 'finishing' | 'listing' {
    if (this.#isListing) return 'listing';
    return this.#isFetched ? 'finishing' : this.#isStalled ? 'stalled' : 'transferring';
  }

  async start(hooks: RunHooks): Promise<Finished> {
    const startedAt = this.#engine.clock.now();
    const answered: Listener['answered'] = (answer) => {
      this.#size = answer.size;
      hooks.answered?.(answer);
    };
    const waiting = (problem: Problem | null): void => {
      if (problem && !this.#waitingFor) addToLog(this.record, problem);
      this.#waitingFor = problem;
      if (problem) {
        this.#stallTimer ??= setTimeout(() => {
          this.#isStalled = true;
          hooks.changed();
        }, STALLED_AFTER_MS);
      } else {
        clearTimeout(this.#stallTimer);
        this.#stallTimer = undefined;
        this.#isStalled = false;
      }
      hooks.changed();
    };
    const fetched = (isFetched: boolean): void => {
      if (this.#isFetched === isFetched) return;
      this.#isFetched = isFetched;
      const size = this.#size ?? this.progress()?.received;
      if (isFetched && size !== undefined) hooks.arrived(size, this.#engine.clock.now() - startedAt);
      hooks.changed();
    };
    const call = providerCall(this.#engine, this.#stop.signal, waiting);
    const planAndRun = async (): Promise<Finished> => {
      const plan = await hooks.plan(this.record, call);
      if ('kind' in plan) {
        this.#isListing = true;
        await hooks.list(plan, call);
        return { name: this.record.name, size: 0 };
      }
      const job = { ...plan, expectsSmall: this.isExtra, readers: hooks.readers };
      this.#task = (await taskType(this.record.task)).create(this.#engine, job, {
        ...hooks,
        answered,
        waiting,
        fetched,
      });
      this.#task.setLimits(this.#limits);
      // The user may have stopped it since it was planned.
      if (this.record.endsRecording) this.endRecording();
      const finished = await this.#task.run(call.signal);
      plan.onFinished?.(finished);
      return finished;
    };
    try {
      trace(() => `${this.record.name}: started from ${traced(new URL(this.record.url))}`);
      return await withReplanning(planAndRun);
    } catch (error) {
      trace(() => `${this.record.name}: ${this.isStopped ? 'stopped' : `failed. ${tracedError(error)}`}`);
      throw error;
    } finally {
      clearTimeout(this.#stallTimer);
    }
  }

  stop(): void {
    this.#stop.abort();
  }

  endRecording(): void {
    this.#task?.endRecording?.();
  }

  setLimits(limits: TaskLimits): void {
    this.#limits = limits;
    this.#task?.setLimits(limits);
  }

  progress(): Progress | undefined {
    return this.#task?.progress();
  }

  arrived(): ArrivedBytes | undefined {
    return this.#task?.arrived?.();
  }

  view(): DownloadView {
    const view = viewOfStopped(this.record);
    const progress = this.progress();
    if (progress)
      Object.assign(view, { size: progress.size, received: progress.received, resumable: progress.resumable });
    if (view.video && progress?.video) view.video.progress = progress.video;
    if (this.isStopped) return view;
    if (this.#isFetched) return { ...view, status: 'finishing' };
    if (this.#waitingFor) return { ...view, status: 'waiting', problem: this.#waitingFor };
    const { speed, steadySpeed } = this.#meter.measure(progress?.fetched ?? 0, this.#engine.clock.now());
    const secondsLeft =
      view.size !== null && speed > 0 ? Math.ceil((view.size - view.received) / (steadySpeed || speed)) : null;
    return { ...view, status: 'active', speed, secondsLeft, connections: progress?.connections.length ?? 0 };
  }
}
