import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { isOutOfDescriptors } from './disk-errors.ts';

/** Left for the stores, modules that load late and the API's clients. */
const RESERVED = 8;
/** After a shortage the allowance halves, to a figure in this range, and then doubles at intervals. */
const CUT_TO = { least: 8, most: 64 };
const DOUBLES_EVERY_MS = 5000;
/** Failures this close together are one shortage. */
const SHORTAGE_MS = 500;
const RETRY_MS = 50;

/** Only Linux tells cheaply. Elsewhere the first shortage sets the allowance. */
function countUnused(): number {
  try {
    const limit = /^Max open files\s+(\d+)/m.exec(readFileSync('/proc/self/limits', 'utf8'))?.[1];
    return limit ? Number(limit) - readdirSync('/proc/self/fd').length - RESERVED : Number.POSITIVE_INFINITY;
  } catch {
    return Number.POSITIVE_INFINITY;
  }
}

/** How many files, locks and sockets downloads may hold open. The limit is the process's, so there is one of these. */
class DescriptorBudget {
  #unusedAtStart: number | undefined;
  #shortage = { at: Number.NEGATIVE_INFINITY, allowance: CUT_TO.most };

  get allowance(): number {
    this.#unusedAtStart ??= countUnused();
    const { at, allowance } = this.#shortage;
    return Math.min(this.#unusedAtStart, allowance * 2 ** ((performance.now() - at) / DOUBLES_EVERY_MS));
  }

  /** Whether the system refused one a moment ago. */
  get isExhausted(): boolean {
    return performance.now() - this.#shortage.at < SHORTAGE_MS;
  }

  noteShortage(): void {
    if (this.isExhausted) return;
    const allowance = Math.max(CUT_TO.least, Math.min(CUT_TO.most, this.allowance / 2));
    this.#shortage = { at: performance.now(), allowance };
  }
}

export const descriptors = new DescriptorBudget();

/**
 * Repeats work that fails for want of a descriptor, while downloads give connections up. The wait has an end, because
 * downloads that each hold some and need one more would wait for ever. The queue starts those again, fewer at a time.
 */
export async function retryOnShortage<Value>(work: () => Promise<Value>, forMs = 5000): Promise<Value> {
  const deadline = performance.now() + forMs;
  for (;;) {
    try {
      return await work();
    } catch (error) {
      if (!isOutOfDescriptors(error)) throw error;
      descriptors.noteShortage();
      if (performance.now() >= deadline) throw error;
      await sleep(RETRY_MS);
    }
  }
}
