import { isAbsolute } from 'node:path';
import { SluiceError, toProblem } from '../../common/errors.ts';
import { type Message, msg } from '../../common/message.ts';
import type { Settings } from '../../common/settings.ts';
import type { Engine } from '../engine/index.ts';
import { requireProgram } from '../files/program.ts';
import { Network, type NetworkOptions } from '../net/network.ts';
import { traceTo } from '../net/trace.ts';
import type { Queue } from '../queue/queue.ts';
import { scheduledLimits } from '../queue/schedule.ts';
import type { SettingsStore } from '../storage/settings-store.ts';

const MINUTE_MS = 60_000;

export interface LiveParts {
  store: SettingsStore;
  engine: Engine;
  queue: Queue;
  systemProxy: NetworkOptions['systemProxy'];
  log?: (line: string) => void;
  notify(message: Message): void;
  /** The limits in force may have changed. */
  applied(): void;
}

/** Keeps the engine and the queue in step with the settings and the time of day. */
export class LiveSettings {
  readonly #parts: LiveParts;
  #timer: NodeJS.Timeout | undefined;

  constructor(parts: LiveParts) {
    this.#parts = parts;
  }

  async start(): Promise<void> {
    await this.#configureNetwork();
    this.#apply();
  }

  async update(change: Partial<Settings>, isFromClient = false): Promise<void> {
    if (change.downloadDir !== undefined && !isAbsolute(change.downloadDir)) {
      throw new SluiceError('invalid-input', msg`downloadDir: must be a full path.`);
    }
    if (change.finishedProgram) await requireProgram(change.finishedProgram);
    const check = (next: Settings): unknown =>
      new Network(this.#networkOptions({ ...next, extraCaFile: change.extraCaFile ?? '' }));
    await this.#parts.store.update(change, check, isFromClient);
    // Configuring drops the kept sockets, which another setting should not cost.
    if ([change.proxyMode, change.proxyUrl, change.extraCaFile].some((value) => value !== undefined))
      await this.#configureNetwork();
    this.#apply();
  }

  stop(): void {
    clearTimeout(this.#timer);
  }

  async #configureNetwork(): Promise<void> {
    const { store, engine, notify } = this.#parts;
    const settings = await store.revealed().catch((error: unknown) => {
      notify(toProblem(error));
      return store.current;
    });
    try {
      engine.network.configure(this.#networkOptions(settings));
    } catch (error) {
      // The certificate file may have gone since it was chosen. The proxy must hold all the same.
      notify(msg`The extra certificate authority is not used. ${toProblem(error)}`);
      engine.network.configure(this.#networkOptions({ ...settings, extraCaFile: '' }));
    }
  }

  #apply(): void {
    const { store, engine, queue, applied, log } = this.#parts;
    const settings = store.current;
    const { isHeld, speedLimit } = scheduledLimits(settings, new Date());
    if (log) traceTo(settings.verboseLog ? log : undefined);
    engine.speedLimit.rate = speedLimit;
    engine.autoLimit.isOn = settings.autoLimit;
    queue.setLimits({
      parallel: isHeld ? 0 : settings.parallel,
      connections: settings.connections,
      isAutomatic: settings.autoParallel,
    });
    applied();
    this.stop();
    // Every minute rather than at the next change, so that sleep and a changed clock are noticed.
    if (settings.schedule.mode === 'off') return;
    this.#timer = setTimeout(() => this.#apply(), MINUTE_MS - (Date.now() % MINUTE_MS));
  }

  #networkOptions({ proxyMode, proxyUrl, extraCaFile }: Settings): NetworkOptions {
    const proxy = { system: undefined, none: '', manual: proxyUrl }[proxyMode];
    return { proxy, systemProxy: this.#parts.systemProxy, caFile: extraCaFile };
  }
}
