import { resolve } from 'node:path';
import pLimit from 'p-limit';
import { isUnderWay, replacingFolder } from '../../../common/archives.ts';
import { type Message, msg } from '../../../common/message.ts';
import { runProgram } from '../../files/program.ts';
import type { Queue } from '../../queue/queue.ts';
import { addToLog, type DownloadRecord } from '../../queue/record.ts';
import type { FollowUps } from './follow-ups.ts';

const AT_ONCE = 4;

interface Parts {
  queue: Queue;
  followUps: FollowUps;
  /** Empty for none. */
  program(): string;
  notify(message: Message): void;
}

/** Runs the user's program for each finished file. */
export class Programs {
  readonly #parts: Parts;
  readonly #limit = pLimit(AT_ONCE);
  /** The program whose failure has had a notice, until this round of downloads is over. */
  #reported: string | undefined;
  #isClosed = false;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  add(record: DownloadRecord): void {
    const { queue, followUps, program } = this.#parts;
    if (!program() && !record.awaitsProgram) return;
    queue.update(record, { awaitsProgram: true });
    // After an extraction, because the program may move the archive.
    const work = followUps.settled(record).then(() => this.#limit(() => this.#run(record)));
    followUps.track(record, work);
  }

  /** Takes up the files whose turn had not come when Sluice last quit, or while their archive waited for a part. */
  restore(records: DownloadRecord[]): void {
    for (const record of records) if (record.awaitsProgram) this.add(record);
  }

  close(): void {
    this.#isClosed = true;
  }

  async #run(record: DownloadRecord): Promise<void> {
    const { queue, followUps, notify } = this.#parts;
    if (this.#isClosed || !record.awaitsProgram || !queue.has(record.id)) return;
    // Its set waits for a paused part. It is taken up again when that extraction ends.
    if (isUnderWay(record.extraction)) return;
    const program = this.#parts.program();
    queue.update(record, { awaitsProgram: undefined });
    const failure = program && (await runProgram(program, replacingFolder(record) ?? resolve(record.dir, record.name)));
    if (this.#isClosed) return;
    if (failure) {
      addToLog(record, failure);
      queue.update(record, {});
    }
    if (failure && this.#reported !== program) {
      this.#reported = program;
      notify(msg`Your program failed for a finished file. ${failure} Each download's details show its own failure.`);
    }
    if (queue.isIdle && followUps.size === 1) this.#reported = undefined;
  }
}
