import { type Clock, systemClock } from '../net/clock.ts';
import { Network } from '../net/network.ts';
import type { Timing } from '../net/retry/retry-tracker.ts';
import { serverKey } from '../net/server-key.ts';
import { Folder } from './disk/folder.ts';
import { AutoLimit } from './limits/auto-limit.ts';
import { HostGate } from './limits/host-gate.ts';
import { SeekPriority } from './limits/seek-priority.ts';
import { SpeedLimit } from './limits/throttle.ts';

const FOLDER_LISTING_MS = 5000;
const MOST_REMEMBERED_HOSTS = 1000;

/** Archives are packed, and tapes fetched, while the request waits. */
const LONGEST_SILENCE_MS = 5 * 60_000;

export interface EngineOptions {
  network?: Network;
  clock?: Clock;
  /** How long a download goes without progress before it fails. Left out, it waits for ever. */
  giveUpMs?: number;
  /** Tells the user how to change that time. */
  giveUpAdvice?: string;
  isOnline?: () => boolean;
}

/** What downloads share: sockets, hosts' limits, the speed limit and folders. */
export class Engine implements Timing {
  readonly network: Network;
  readonly clock: Clock;
  readonly giveUpMs: number;
  readonly giveUpAdvice?: string;
  readonly longestSilenceMs: number;
  readonly isOnline: () => boolean;
  readonly speedLimit = new SpeedLimit();
  readonly autoLimit = new AutoLimit();
  readonly seekPriority: SeekPriority;
  readonly #gates = new Map<string, HostGate>();
  readonly #folders = new Map<string, Promise<Folder>>();

  constructor(options: EngineOptions = {}) {
    this.network = options.network ?? new Network();
    this.clock = options.clock ?? systemClock;
    this.seekPriority = new SeekPriority(this.clock);
    this.giveUpMs = options.giveUpMs ?? Number.POSITIVE_INFINITY;
    this.longestSilenceMs = options.giveUpMs ?? LONGEST_SILENCE_MS;
    this.giveUpAdvice = options.giveUpAdvice;
    this.isOnline = options.isOnline ?? (() => true);
  }

  gate(url: URL): HostGate {
    const key = serverKey(url);
    let gate = this.#gates.get(key);
    if (gate) return gate;
    if (this.#gates.size >= MOST_REMEMBERED_HOSTS) {
      for (const [known, { isIdle }] of this.#gates) if (isIdle) this.#gates.delete(known);
    }
    gate = new HostGate(this.clock);
    this.#gates.set(key, gate);
    return gate;
  }

  /** A folder for a new download, created if need be. */
  folder(path: string): Promise<Folder> {
    const known = this.#folders.get(path);
    if (known) return known;
    const folder = Folder.open(path, true);
    this.#folders.set(path, folder);
    const forget = (): void => this.forgetFolder(path);
    folder.then(() => setTimeout(forget, FOLDER_LISTING_MS).unref(), forget);
    return folder;
  }

  forgetFolder(path: string): void {
    this.#folders.delete(path);
  }
}
