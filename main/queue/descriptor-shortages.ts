import { type Message, msg } from '../../common/message.ts';
import type { Engine } from '../engine/index.ts';
import { descriptors } from '../files/descriptors.ts';
import { isOutOfDescriptors } from '../files/disk-errors.ts';
import type { DownloadRecord } from './record.ts';
import type { Run } from './run.ts';

type Note = (record: DownloadRecord, text: Message) => void;

/** Remembers how long each download has gone without a free file descriptor. */
export class DescriptorShortages {
  readonly #engine: Engine;
  readonly #note: Note;
  readonly #byRecord = new WeakMap<DownloadRecord, { since: number; received: number }>();

  constructor(engine: Engine, note: Note) {
    this.#engine = engine;
    this.#note = note;
  }

  /** A run that found no free descriptor stays queued, until it has gone without progress for the time to give up. */
  keepsQueued(run: Run, error: unknown): boolean {
    if (!isOutOfDescriptors(error)) return false;
    descriptors.noteShortage();
    const { record } = run;
    const { clock, giveUpMs } = this.#engine;
    const received = run.progress()?.received ?? 0;
    const earlier = this.#byRecord.get(record);
    const since = earlier && received <= earlier.received ? earlier.since : clock.now();
    this.#byRecord.set(record, { since, received: Math.max(received, earlier?.received ?? 0) });
    if (!earlier) this.#note(record, msg`Too many files are open, so fewer downloads run for now.`);
    return clock.now() - since < giveUpMs;
  }
}
