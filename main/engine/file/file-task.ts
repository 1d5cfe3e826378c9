import { setMaxListeners } from 'node:events';
import type { ChecksumResult } from '../../../common/downloads.ts';
import { SluiceError } from '../../../common/errors.ts';
import { DEFAULT_CONNECTIONS } from '../../../common/limits.ts';
import type { Message } from '../../../common/message.ts';
import { explainDiskError } from '../../files/disk-errors.ts';
import { fingerprint } from '../../files/fingerprint.ts';
import { numberedName } from '../../files/names/file-name.ts';
import { RetryTracker } from '../../net/retry/retry-tracker.ts';
import type { Source } from '../../net/source.ts';
import { algorithmsFor, finish } from '../disk/finish.ts';
import { Folder } from '../disk/folder.ts';
import { findIdenticalFile } from '../disk/identical-file.ts';
import { PartFile } from '../disk/part-file.ts';
import { writtenBytes } from '../disk/read-part.ts';
import { type Recovered, recover } from '../disk/recover.ts';
import type { Engine } from '../engine.ts';
import { Throttle } from '../limits/throttle.ts';
import { type ArrivedBytes, Readers } from '../readers.ts';
import type { Finished, Job, Listener, Progress, Task, TaskLimits } from '../task.ts';
import { Endpoint } from '../transports/endpoint.ts';
import type { Context } from './context.ts';
import { Fetcher } from './fetcher.ts';

/** One run of one job: from a source, and whatever an earlier run left, to a verified file. */
export class FileTask implements Task {
  readonly #owner = { ceiling: DEFAULT_CONNECTIONS };
  readonly #throttle: Throttle;
  readonly #readers: Readers;
  readonly #engine: Engine;
  readonly #job: Job;
  readonly #listener: Listener;
  readonly #checksumResults: ChecksumResult[] = [];
  readonly #notes = new Set<string>();
  #fetcher: Fetcher | undefined;

  constructor(engine: Engine, job: Job, listener: Listener) {
    this.#engine = engine;
    this.#job = job;
    this.#listener = listener;
    this.#readers = job.readers ?? new Readers(engine.clock);
    this.#throttle = new Throttle(engine.speedLimit, engine.clock, engine.autoLimit.limit);
  }

  setLimits({ connections, speedLimit }: TaskLimits): void {
    this.#owner.ceiling = connections;
    this.#throttle.own.rate = speedLimit;
  }

  progress(): Progress | undefined {
    const progress = this.#fetcher?.progress();
    return progress && { ...progress, checksumResults: this.#checksumResults };
  }

  arrived(): ArrivedBytes | undefined {
    const part = this.#fetcher?.part;
    return part && writtenBytes(part);
  }

  async run(signal: AbortSignal): Promise<Finished> {
    const job = this.#job;
    setMaxListeners(0, signal);
    try {
      await job.checkFolder?.(job.dir);
      // A folder that held progress and is gone is an unplugged drive, and must not be created on the one beneath.
      const folder = await (job.earlier ? Folder.open(job.dir, false) : this.#engine.folder(job.dir));
      const recovered = await this.#recover(folder);
      if (!recovered) this.#readers.bytesDropped();
      if (recovered && !(recovered instanceof PartFile)) return recovered;
      const identical = !recovered && (await this.#alreadyThere(signal));
      if (identical) return identical;
      this.#fetcher = new Fetcher(this.#context(signal), job, this.#listener, folder, recovered);
      return await this.#fetchAndFinish(this.#fetcher, signal);
    } catch (error) {
      this.#engine.forgetFolder(job.dir);
      await this.#saveProgress();
      throw signal.aborted ? signal.reason : explainDiskError(error, job.dir);
    } finally {
      await this.#fetcher?.part?.close();
    }
  }

  async #alreadyThere(signal: AbortSignal): Promise<Finished | undefined> {
    const job = this.#job;
    if (job.existing?.isCurrent) {
      // Checking it cost a round trip and no bytes, so more such checks may run at once, as small files do.
      this.#listener.answered?.({ size: 0, isMultiplexed: false });
      return { name: job.existing.name, size: job.existing.size, wasThere: true };
    }
    if (!job.reusesIdenticalFile || !job.name || job.existing?.isCurrent === false) return undefined;
    return findIdenticalFile(job.dir, job.name, job, signal);
  }

  async #fetchAndFinish(fetcher: Fetcher, signal: AbortSignal): Promise<Finished> {
    const { checksum, reusesIdenticalFile, retriesName, name, existing } = this.#job;
    const verification = {
      checksum,
      results: this.#checksumResults,
      signal,
      identicalFileName: reusesIdenticalFile ? name : undefined,
      preferredName: retriesName ? name : undefined,
      existing,
    };
    for (let kept = fetcher.part?.facts.isWhole ? fetcher.part : undefined; ; kept = undefined) {
      const whole = kept
        ? { part: kept, hasher: await kept.hashWith(algorithmsFor(kept, checksum), signal) }
        : await fetcher.fetch();
      if (!('part' in whole)) return whole;
      this.#listener.fetched(true);
      await this.#job.checkFolder?.(whole.part.folder.path);
      try {
        return await finish(whole.part, whole.hasher, verification, this.#listener);
      } catch (error) {
        if (!(error instanceof SluiceError) || !['checksum-mismatch', 'bad-reply'].includes(error.code)) throw error;
        if (!(this.#job.mirrors?.length && (await fetcher.guard.dropUnproven(whole.part)))) {
          if (!kept) throw error;
          // It failed the same way last time, so it was not the checksum that was mistyped.
          fetcher.guard.requireRestart('failed-check');
        }
        this.#checksumResults.length = 0;
        this.#listener.fetched(false);
      }
    }
  }

  async #recover(folder: Folder): Promise<Recovered> {
    const { earlier, name: chosen, takesOver = false } = this.#job;
    const key = fingerprint(this.#job.key);
    const name = earlier?.name ?? folder.nameOf(key) ?? (takesOver && chosen ? numberedName(chosen, 0) : undefined);
    if (name === undefined) return undefined;
    const recovered = await recover(folder, { name, key, takesOver, publishing: earlier?.publishing }, (text) =>
      this.#note(text),
    );
    if (recovered instanceof PartFile) this.#listener.named(name, folder.path);
    return recovered;
  }

  async #saveProgress(): Promise<void> {
    const part = this.#fetcher?.part;
    if (!part) return;
    await part.writer.flush();
    // If the disk refuses, the last checkpoint still stands. Without any, no later run could use the bytes.
    if (part.writer.written.total > 0) await part.checkpoint().catch(() => {});
    if (part.writer.written.total === 0 || part.path === part.paths.draft) await part.remove().catch(() => {});
  }

  #context(signal: AbortSignal): Context {
    const { source, mirrors = [], name, network = this.#engine.network } = this.#job;
    const endpointOf = (one: Source): Endpoint => new Endpoint(one, network, name);
    return {
      engine: this.#engine,
      link: endpointOf(source),
      mirrors: mirrors.map(endpointOf),
      owner: this.#owner,
      throttle: this.#throttle,
      readers: this.#readers,
      retries: new RetryTracker(this.#engine, (problem) => this.#listener.waiting(problem)),
      signal,
      vetting: this.#job.vetting,
      note: (text) => this.#note(text),
    };
  }

  #note(text: Message): void {
    if (this.#notes.has(text.message)) return;
    this.#notes.add(text.message);
    this.#listener.note(text);
  }
}
