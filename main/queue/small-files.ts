import { KiB, MAX_PARALLEL, SMALL_FILE_BYTES } from '../../common/limits.ts';
import type { FirstAnswer } from '../engine/index.ts';

/** What a host's first small file opens its window to. Any usable link carries as much in a moment. */
const FIRST_WINDOW = { bytes: 1024 * KiB, files: 24 };
/** A file is slow if it takes longer than this, and several times as long as the host's quickest. */
const SLOW = { ms: 1000, timesQuickest: 3 };
/** Faster than TCP's slow start, so that the window is not what holds a connection back. */
const GROWTH = 2;
/** The window holds no more than this, or than arrives in that time. More would only make every file late. */
const IN_FLIGHT = { bytes: 3072 * KiB, ms: 300 };

interface HostWindow {
  size: number;
  /** A running mean of the files' sizes. */
  fileSize: number;
  /** About what has arrived in the last `IN_FLIGHT.ms`, as of `at`. */
  recent: { bytes: number; at: number };
  quickestMs: number;
  /** Its extra downloads share an HTTP/2 connection. */
  isMultiplexed: boolean;
  /** The most that the scheduler last allowed, which the window does not outgrow. */
  most: number;
}

/**
 * How many extra downloads each host may run beside the ordinary ones. A small file spends its time waiting for a round
 * trip, so the window grows while files are small and arrive quickly, and shrinks when they are large or slow.
 */
export class SmallFileWindows {
  readonly #hosts = new Map<string, HostWindow>();

  get isEmpty(): boolean {
    return this.#hosts.size === 0;
  }

  /** `spareConnections` bounds a host at which each download needs a connection of its own. */
  sizeAt(host: string, spareConnections: number): number {
    const window = this.#hosts.get(host);
    if (!window) return 0;
    window.most = window.isMultiplexed ? MAX_PARALLEL : spareConnections;
    return Math.min(window.size, window.most);
  }

  answered(host: string, { size, isMultiplexed }: FirstAnswer, isExtra: boolean): void {
    const window = this.#hosts.get(host);
    if (window && isExtra) window.isMultiplexed = isMultiplexed;
    if (size === null) return;
    if (size > SMALL_FILE_BYTES) {
      if (window) window.size >>= 1;
    } else if (!window) this.#open(host, size);
  }

  fetched(host: string, size: number, ms: number): void {
    if (size > SMALL_FILE_BYTES) return;
    const window = this.#hosts.get(host) ?? this.#open(host, size);
    if (!window) return;
    window.quickestMs = Math.min(window.quickestMs, ms);
    const isSlow = ms > Math.max(SLOW.ms, SLOW.timesQuickest * window.quickestMs);
    const now = performance.now();
    const bytes = size + window.recent.bytes * Math.exp((window.recent.at - now) / IN_FLIGHT.ms);
    window.recent = { bytes, at: now };
    window.fileSize += (size - window.fileSize) / 8;
    const fitting = Math.ceil(Math.max(IN_FLIGHT.bytes, bytes) / window.fileSize);
    window.size = Math.max(0, Math.min(window.most, fitting, window.size + (isSlow ? -1 : ms > SLOW.ms ? 1 : GROWTH)));
  }

  clear(): void {
    this.#hosts.clear();
  }

  #open(host: string, fileSize: number): HostWindow | undefined {
    // An FTP or SFTP download needs a login of its own, and servers allow few.
    if (!host.startsWith('http')) return undefined;
    const size = Math.min(FIRST_WINDOW.files, Math.floor(FIRST_WINDOW.bytes / fileSize));
    const window = {
      size,
      fileSize,
      recent: { bytes: 0, at: 0 },
      quickestMs: Number.POSITIVE_INFINITY,
      isMultiplexed: false,
      most: MAX_PARALLEL,
    };
    this.#hosts.set(host, window);
    return window;
  }
}
