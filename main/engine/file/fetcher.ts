import { setImmediate as nextTurn } from 'node:timers/promises';
import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { RangeSet } from '../../../common/range-set.ts';
import { fingerprint } from '../../files/fingerprint.ts';
import type { Hasher } from '../../files/hasher.ts';
import { backoffMs } from '../../net/retry/rules.ts';
import { algorithmsFor } from '../disk/finish.ts';
import type { Folder } from '../disk/folder.ts';
import { PartFile } from '../disk/part-file.ts';
import type { Finished, Job, Listener, Progress } from '../task.ts';
import type { Primary } from './connections/mirror-set.ts';
import type { TransferResult } from './connections/transfer.ts';
import { Transfer } from './connections/transfer.ts';
import type { Context, Target } from './context.ts';
import { createPart } from './create-part.ts';
import type { FirstResponse } from './first-response.ts';
import { abandon, openFile } from './first-response.ts';
import { handBackIfLarge } from './large-file.ts';
import { withLinkOrMirror } from './stand-in.ts';
import { linkDisagrees, piecesAgree, remoteFileChanged } from './version/final-checks.ts';
import { originOf } from './version/proof.ts';
import { ResumeGuard } from './version/resume-guard.ts';
import { pass, vetContinuation, vetResponse } from './vetting.ts';

/** Rounds in a row that end no further than an earlier one did. */
const MOST_FRUITLESS_ROUNDS = 8;
const LONGEST_BACKOFF_MS = 2000;
/** Past this, the server is asked once more at the end whether the file has changed. */
const LONG_TRANSFER_MS = 1000;

const hasProvenBytes = ({ facts, writer }: PartFile): boolean =>
  writer.written.total > new RangeSet(facts.unproven).total;

/** Gets every byte of one version of the file into a part file, in rounds: resume or open, transfer, check. */
export class Fetcher {
  part: PartFile | undefined;
  readonly guard: ResumeGuard;
  readonly #context: Context;
  readonly #job: Job;
  readonly #listener: Listener;
  readonly #folder: Folder;
  #transfer: Transfer | undefined;
  #fetchedBefore = 0;

  constructor(context: Context, job: Job, listener: Listener, folder: Folder, part: PartFile | undefined) {
    this.#context = context;
    this.#job = job;
    this.#listener = listener;
    this.#folder = folder;
    if (part) this.#adopt(part);
    this.guard = new ResumeGuard(context, job);
    context.retries.hasWorked = part !== undefined;
  }

  progress(): Omit<Progress, 'checksumResults'> | undefined {
    if (!this.part) return undefined;
    const { facts, writer } = this.part;
    const ledger = this.#transfer?.ledger;
    return {
      size: facts.identity.size,
      received: ledger?.receivedBytes ?? writer.written.total,
      fetched: this.#fetchedBefore + (this.#transfer?.fetchedBytes ?? 0),
      resumable: facts.resumable,
      ranges: ledger?.received() ?? writer.written.list(),
      connections: this.#transfer?.connectionViews() ?? [],
    };
  }

  async fetch(): Promise<{ part: PartFile; hasher: Hasher } | Finished> {
    const { engine, signal, vetting } = this.#context;
    let furthest = 0;
    for (let round = 0, fruitless = 0; fruitless < MOST_FRUITLESS_ROUNDS; round++, fruitless++) {
      if (fruitless > 0) await engine.clock.sleep(backoffMs(fruitless, LONGEST_BACKOFF_MS), signal);
      const continues = this.part !== undefined && (await this.guard.mayContinue(this.part));
      if (this.part) vetContinuation(vetting, this.part, continues);
      const first = continues ? undefined : await this.#open();
      try {
        if (first) vetResponse(vetting, first);
        if (first && this.part && this.guard.withdrawsRestart(this.part, first)) continue;
        const part = first ? await this.#startFrom(first) : (this.part as PartFile);
        if (!(part instanceof PartFile)) return part;
        await part.reserve();
        if (vetting?.isPending) await pass(vetting, part);
        const hasher = await part.hashWith(algorithmsFor(part, this.#job.checksum), signal);
        part.facts.isWhole =
          (first && (await this.#savesWhole(part, first))) ||
          (await this.#transferRest(part, first, round > 0 && !first));
        if (part.facts.isWhole) return { part, hasher };
        this.#listener.fetched(false);
        if (part.writer.written.total > furthest) fruitless = -1;
        furthest = Math.max(furthest, part.writer.written.total);
      } finally {
        if (first) abandon(first);
      }
    }
    throw this.part?.facts.resumable
      ? new SluiceError('file-changed', msg`The file keeps changing on the server. Try again later.`)
      : new SluiceError('network', msg`The connection keeps breaking and the server cannot resume. Try again later.`);
  }

  #adopt(part: PartFile): void {
    this.part = part;
    part.onBytesDropped = () => this.#context.readers.bytesDropped();
  }

  #open(): Promise<FirstResponse> {
    const context = this.#context;
    const expectation = {
      name: this.#job.name,
      known: this.part?.facts,
      isPlain: this.guard.rangesAreUseless,
      expectsSmall: this.#job.expectsSmall && !this.part,
    };
    const open = (target: Target): Promise<FirstResponse> => openFile(context, target, expectation);
    // A mirror's response is never the reason to drop the link's bytes.
    return this.part && hasProvenBytes(this.part)
      ? open({ endpoint: context.link, policy: context.retries })
      : withLinkOrMirror(context, this.#job.checksum !== undefined, open);
  }

  /** Gives an empty part file for the version that `first` belongs to. */
  async #startFrom(first: FirstResponse): Promise<PartFile | Finished> {
    const { body, extent, slot, endpoint } = first;
    const { link, retries, throttle } = this.#context;
    retries.hasWorked = true;
    if (!this.part) {
      this.#listener.answered?.({ size: extent.size, isMultiplexed: first.isMultiplexed ?? false });
      if (this.#job.expectsSmall) await handBackIfLarge(this.#context, this.#job, first);
    }
    // A small file is all here before its part file is, and the next request goes out ahead of the disk's work.
    if (!throttle.isSet && extent.end === extent.size) {
      body.whenEnded(() => {
        slot.gate.release(slot);
        this.#listener.fetched(true);
      });
      await nextTurn();
    }
    const identity = { ...first.identity, modified: first.identity.modified ?? this.#job.modified ?? null };
    const facts = {
      key: fingerprint(this.#job.key),
      ...originOf(link, endpoint),
      identity,
      resumable: first.resumable && !this.guard.distrustsRanges,
      etagVaries: false,
      isWhole: false,
    };
    this.guard.primary = { endpoint, identity };
    if (this.part) {
      await this.guard.restart(this.part, facts);
      return this.part;
    }
    const created = await createPart(this.#context, this.#job, { folder: this.#folder, first, facts });
    if (created instanceof PartFile) {
      this.#adopt(created);
      this.#listener.named(created.name, created.folder.path);
    }
    return created;
  }

  /** A file that came whole with its first response has nothing to be scheduled or compared. */
  async #savesWhole({ writer }: PartFile, { body, extent: { end, size } }: FirstResponse): Promise<boolean> {
    const chunks = end === size && !this.#context.throttle.isSet ? body.takeWhole(size) : undefined;
    if (!chunks) return false;
    this.#context.signal.throwIfAborted();
    let offset = 0;
    for (const chunk of chunks) {
      writer.write(offset, chunk);
      offset += chunk.length;
    }
    this.#fetchedBefore += offset;
    await writer.flush();
    writer.throwIfFailed();
    return true;
  }

  /** Returns whether the file is now whole, and of one version. */
  async #transferRest(part: PartFile, first: FirstResponse | undefined, isPinned: boolean): Promise<boolean> {
    const context = this.#context;
    const { clock } = context.engine;
    const primary = this.guard.primary as Primary;
    const isSingle = this.guard.needsSingleConnection;
    const transfer = new Transfer(context, part, { primary, first, isSingle, isPinned });
    const startedAt = clock.now();
    let result: TransferResult;
    this.#transfer = transfer;
    try {
      result = await transfer.run();
    } finally {
      await part.writer.flush();
      this.#fetchedBefore += transfer.fetchedBytes;
      this.#transfer = undefined;
    }
    part.writer.throwIfFailed();
    if (result === 'reopen') return false;
    part.facts.identity.size = transfer.ledger.size;

    const isStandIn = primary.endpoint !== context.link;
    const piecesDiffer =
      !(await piecesAgree(context, primary.endpoint, part, transfer.boundaries.samples())) ||
      (isStandIn && !this.#job.checksum && (await linkDisagrees(context, part)));
    if (piecesDiffer) {
      await this.guard.piecesDiffer(part);
      return false;
    }
    if (isStandIn || isSingle || !part.facts.resumable || clock.now() - startedAt <= LONG_TRANSFER_MS) return true;
    // The sync is due anyway, and hides the round trip.
    const [hasChanged] = await Promise.all([remoteFileChanged(context, part), part.checkpoint()]);
    return !hasChanged;
  }
}
