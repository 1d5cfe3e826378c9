import { setTimeout as sleep } from 'node:timers/promises';
import type { OfferedFile, OfferedFiles } from '../../../common/commands/offers.ts';
import { type Problem, toProblem } from '../../../common/errors.ts';

const FILES_AN_ANSWER = 10_000;
/** Files gather for this long, so that a fast listing does not redraw the window for each. */
const GATHER_MS = 200;
const MOST_WAITS = 15;
/** A window that was closed cannot say that it has stopped asking. */
const ABANDONED_MS = 60_000;

export type Lister = (signal: AbortSignal, missed: (problem: Problem) => void) => AsyncIterable<OfferedFile>;

/** The files of one offer, gathered while a client reads them. */
export class Listing {
  readonly #files: OfferedFile[] = [];
  readonly #stop = new AbortController();
  readonly #abandoned: NodeJS.Timeout;
  readonly #ended: Promise<void>;
  #isDone = false;
  #problem: Problem | null = null;

  constructor(list: Lister, onAbandoned: () => void) {
    this.#abandoned = setTimeout(onAbandoned, ABANDONED_MS).unref();
    this.#ended = this.#gather(list);
  }

  async read(from: number): Promise<OfferedFiles> {
    this.#abandoned.refresh();
    for (let waits = 0; waits < MOST_WAITS && !this.#isDone && (waits === 0 || this.#files.length <= from); waits++)
      await Promise.race([this.#ended, sleep(GATHER_MS)]);
    const end = from + FILES_AN_ANSWER;
    return {
      files: this.#files.slice(from, end),
      isDone: this.#isDone && end >= this.#files.length,
      problem: this.#problem,
    };
  }

  stop(): void {
    clearTimeout(this.#abandoned);
    this.#stop.abort();
  }

  async #gather(list: Lister): Promise<void> {
    const { signal } = this.#stop;
    const missed = (problem: Problem): void => {
      this.#problem ??= problem;
    };
    try {
      for await (const file of list(signal, missed)) {
        if (signal.aborted) break;
        this.#files.push(file);
      }
    } catch (error) {
      if (!signal.aborted) this.#problem = toProblem(error);
    }
    this.#isDone = true;
  }
}
