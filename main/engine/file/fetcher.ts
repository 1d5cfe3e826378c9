import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { SluiceError } from '../../../common/errors.ts';
import { RangeSet } from '../../../common/range-set.ts';
import type { Hasher } from '../../files/hasher.ts';
import type { Endpoint } from '../../net/http/session.ts';
import { backoffMs } from '../../net/retry/rules.ts';
import { claimPart } from '../disk/claim.ts';
import { algorithmsFor } from '../disk/finish.ts';
import type { Folder } from '../disk/folder.ts';
import { findIdenticalFile } from '../disk/identical-file.ts';
import type { PartFile } from '../disk/part-file.ts';
import { fingerprint } from '../disk/sidecar.ts';
import type { Finished, Job, Listener, Progress } from '../task.ts';
import { chooseName } from '../transports/http/choose-name.ts';
import type { Primary } from './connections/mirror-set.ts';
import { Transfer } from './connections/transfer.ts';
import type { Context, Target } from './context.ts';
import { type FirstResponse, openFile } from './first-response.ts';
import { withLinkOrMirror } from './stand-in.ts';
import { linkDisagrees, piecesAgree, remoteFileChanged } from './version/final-checks.ts';
import { originOf, type Proof, proveSameFile, RECHECK_WAITS_MS } from './version/proof.ts';

/** One reply is always one version, so after this many fresh starts no second connection is used. */
const STARTS_BEFORE_SINGLE = 2;
/** Rounds in a row that end no further than an earlier one did. */
const MOST_FRUITLESS_ROUNDS = 8;
/** After this many, a stale node is no passing trouble, and only a fresh start helps. */
const MOST_PARTIAL_DROPS = 2;
const LONGEST_BACKOFF_MS = 2000;

/** Past this, the file is asked once more at the end whether it has changed. */
const LONG_TRANSFER_MS = 1000;

const CHANGED = 'The file changed on the server, so the download starts over.';
const CANNOT_RESUME = 'The server cannot resume this file, so the download starts over.';

/** Gets every byte of one version of the file into a part file, starting over whenever two might be joined. */
export class Fetcher {
  part: PartFile | undefined;
  readonly #context: Context;
  readonly #job: Job;
  readonly #listener: Listener;
  readonly #folder: Folder;
  /** Fingerprints of the link and its mirrors. */
  readonly #sources: string[];
  #primary: Primary | undefined;
  #transfer: Transfer | undefined;
  #fetchedBefore = 0;
  #receivedAtStart = 0;
  #freshStarts = 0;
  #partialDrops = 0;
  #rangesFail = false;
  /** Why the bytes in the part file may not be kept. */
  #distrust: string | undefined;

  constructor(context: Context, job: Job, listener: Listener, folder: Folder, part: PartFile | undefined) {
    this.#context = context;
    this.#job = job;
    this.#listener = listener;
    this.#folder = folder;
    this.part = part;
    this.#sources = [context.link, ...context.mirrors].map(({ source }) => fingerprint(source.link));
    context.retries.hasWorked = part !== undefined;
  }

  progress(): Omit<Progress, 'checksumResults'> | undefined {
    if (!this.part) return undefined;
    const { facts, writer } = this.part;
    const ledger = this.#transfer?.ledger;
    return {
      size: facts.identity.size,
      received: ledger?.receivedBytes ?? writer.written.total,
      fetched: this.#fetchedBefore + (ledger ? ledger.receivedBytes - this.#receivedAtStart : 0),
      resumable: facts.resumable,
      ranges: ledger?.received() ?? writer.written.list(),
      connections: this.#transfer?.connectionViews() ?? [],
    };
  }

  distrust(reason: string): void {
    this.#distrust = reason;
  }

  /** Gives up the bytes that mirrors or doubtful replies sent, if the link can send them again. Returns whether it did. */
  async dropUnproven(): Promise<boolean> {
    const { part } = this;
    if (!part?.facts.unproven || (this.#primary && this.#primary.endpoint !== this.#context.link)) return false;
    if (++this.#partialDrops > MOST_PARTIAL_DROPS) return false;
    const hadMirrors = this.#context.mirrors.splice(0).length > 0;
    this.#context.note(
      hadMirrors
        ? 'A mirror sent other bytes than the file has, so its share is fetched again without mirrors.'
        : 'Some replies were of another version of the file, so the doubtful bytes are fetched again.',
    );
    await part.dropUnproven();
    return true;
  }

  async fetch(): Promise<{ part: PartFile; hasher: Hasher } | Finished> {
    const { engine, signal } = this.#context;
    let furthest = 0;
    for (let round = 0, fruitless = 0; fruitless < MOST_FRUITLESS_ROUNDS; round++, fruitless++) {
      if (fruitless > 0) await engine.clock.sleep(backoffMs(fruitless, LONGEST_BACKOFF_MS), signal);
      const first = (await this.#mayContinue()) ? undefined : await this.#open();
      if (first === 'look-again') continue;
      if (first && !('reply' in first)) return first;
      const hasher = await this.#round(first, round > 0 && !first);
      const part = this.part as PartFile;
      if (hasher) return { part, hasher };
      this.#listener.fetched(false);
      if (part.writer.written.total > furthest) fruitless = -1;
      furthest = Math.max(furthest, part.writer.written.total);
    }
    const cause = this.part?.facts.resumable
      ? 'The file keeps changing on the server'
      : 'The connection keeps breaking and the server cannot resume';
    throw new SluiceError(this.part?.facts.resumable ? 'file-changed' : 'network', `${cause}. Try again later.`);
  }

  async #mayContinue(): Promise<boolean> {
    const { part } = this;
    if (!part || this.#distrust || part.writer.written.total === 0) return false;
    const { link } = this.#context;
    const { resumable, identity } = part.facts;
    // A server that offered no ranges may still give one, but a file that is made as it is sent has none.
    if (!resumable && (identity.size === null || this.#freshStarts > 0)) return this.#startOver(CANNOT_RESUME);

    const { endpoint, proof } = await this.#prove(part);
    if (typeof proof === 'object') {
      const facts = { ...part.facts, key: fingerprint(this.#job.key), resumable: true };
      part.facts = endpoint === link ? { ...facts, ...proof, ...originOf(link, link) } : facts;
      this.#primary = { endpoint, identity: proof.identity };
      return true;
    }
    this.#primary = undefined;
    if (this.#isNewLink && resumable && !this.#job.takesOver) {
      const cause =
        proof === 'different' ? 'gives a different file' : 'cannot resume, so it cannot be shown to give the same file';
      throw new SluiceError(
        'different-file',
        `The new link ${cause}. The data is kept: give another link, or cancel and retry to start over.`,
      );
    }
    if (proof === 'no-ranges') return this.#startOver(CANNOT_RESUME);
    if (await this.dropUnproven()) return this.#mayContinue();
    return this.#startOver(
      this.#isNewLink ? 'The new link gives a different file, so the download starts over.' : CHANGED,
    );
  }

  get #isNewLink(): boolean {
    return !this.#sources.includes(this.part?.facts.link ?? '');
  }

  #startOver(reason: string): false {
    this.#distrust = reason;
    return false;
  }

  /** Only the user's link can speak against the kept bytes, and it must do so more than once. */
  #prove(part: PartFile): Promise<{ endpoint: Endpoint; proof: Proof }> {
    const context = this.#context;
    return withLinkOrMirror(context, this.#job.checksum !== undefined, async (target) => {
      const { endpoint } = target;
      let proof = await proveSameFile(context, target, part);
      if (endpoint !== context.link) return typeof proof === 'object' ? { endpoint, proof } : undefined;
      for (const waitMs of RECHECK_WAITS_MS) {
        if (proof !== 'different') break;
        await context.engine.clock.sleep(waitMs, context.signal);
        proof = await proveSameFile(context, target, part);
      }
      return { endpoint, proof };
    });
  }

  /** Old bytes are dropped only once the server has answered with a file, never for an error or a page. */
  async #open(): Promise<FirstResponse | Finished | 'look-again'> {
    const { name, dir, subfolderFor, reusesIdenticalFile, checksum } = this.#job;
    const context = this.#context;
    const expectation = { name, known: this.part?.facts, isPlain: this.#rangesFail };
    const open = (target: Target): Promise<FirstResponse> => openFile(context, target, expectation);
    const hasBytes = (this.part?.writer.written.total ?? 0) > 0;
    // A mirror's reply is never the reason to drop bytes.
    const first = await (hasBytes && !hasNoProvenBytes(this.part as PartFile)
      ? open({ endpoint: context.link, policy: context.retries })
      : withLinkOrMirror(context, checksum !== undefined, open));
    // A server that refused whole requests too was failing, and has not shown that it lacks ranges.
    if (this.#distrust === CANNOT_RESUME && this.part?.facts.resumable && first.wasRetried) {
      abandon(first);
      this.#distrust = undefined;
      return 'look-again';
    }
    const { reply, extent, slot, head } = first;
    this.#context.retries.hasWorked = true;
    // A small file is all here before its part file is, and the next request goes out ahead of the disk's work.
    if (!this.#context.throttle.isSet && extent.end === extent.size) {
      reply.body.whenEnded(() => {
        slot.gate.release(slot);
        this.#listener.fetched(true);
      });
      await nextTurn();
    }
    const identity = { ...first.identity, modified: first.identity.modified ?? this.#job.modified ?? null };
    const resumable = first.resumable && (this.#distrust !== CANNOT_RESUME || this.#freshStarts === 0);
    const facts = {
      key: fingerprint(this.#job.key),
      ...originOf(context.link, first.endpoint),
      identity,
      resumable,
      etagVaries: false,
      isWhole: false,
    };
    this.#primary = { endpoint: first.endpoint, identity };
    try {
      if (this.part) {
        if (this.#distrust) this.#context.note(this.#distrust);
        this.#distrust = undefined;
        this.#freshStarts++;
        await this.part.restart(facts);
      } else {
        const chosen = name ?? (await chooseName(reply.headers, reply.url, first.endpoint.source.link));
        const wanted = { name: chosen, facts };
        const traits = { size: identity.size, modified: first.identity.modified, checksum: this.#job.checksum, head };
        const identical =
          reusesIdenticalFile &&
          identity.size !== null &&
          (await findIdenticalFile(dir, wanted.name, traits, this.#context.signal));
        if (identical) {
          abandon(first);
          return identical;
        }
        const subfolder = subfolderFor && join(dir, subfolderFor(wanted.name));
        await this.#job.checkFolder?.(subfolder ?? dir);
        const folder = subfolder ? await this.#context.engine.folder(subfolder) : this.#folder;
        this.part = await claimPart(folder, wanted, this.#context.note);
        this.#listener.named(this.part.name, folder.path);
      }
      return first;
    } catch (error) {
      abandon(first);
      throw error;
    }
  }

  /** Returns the hasher if the file is now whole. */
  async #round(first: FirstResponse | undefined, isPinned: boolean): Promise<Hasher | undefined> {
    const part = this.part as PartFile;
    const { clock } = this.#context.engine;
    const primary = this.#primary as Primary;
    const isSingle = this.#freshStarts >= STARTS_BEFORE_SINGLE;
    try {
      await part.reserve();
      const hasher = await part.hashWith(algorithmsFor(part, this.#job.checksum), this.#context.signal);
      if (first && (await this.#savesWhole(first))) return hasher;
      const transfer = new Transfer(this.#context, part, { primary, first, isSingle, isPinned });
      this.#transfer = transfer;
      this.#receivedAtStart = transfer.ledger.receivedBytes;
      const startedAt = clock.now();
      const ending = await transfer.run();
      await part.writer.flush();
      part.writer.throwIfFailed();
      if (ending === 'reopen') return undefined;
      part.facts.identity.size = transfer.ledger.size;
      if (!(await piecesAgree(this.#context, primary.endpoint, part, transfer.boundaries.samples())))
        return await this.#piecesDiffer();
      if (primary.endpoint !== this.#context.link) {
        if (!this.#job.checksum && (await linkDisagrees(this.#context, part))) return await this.#piecesDiffer();
      } else if (!isSingle && part.facts.resumable && clock.now() - startedAt > LONG_TRANSFER_MS) {
        // The sync is due anyway, and hides the round trip.
        const [hasChanged] = await Promise.all([remoteFileChanged(this.#context, part), part.checkpoint()]);
        if (hasChanged) return undefined;
      }
      part.facts.isWhole = true;
      return hasher;
    } finally {
      if (first) abandon(first);
      await part.writer.flush();
      this.#fetchedBefore = this.progress()?.fetched ?? 0;
      this.#transfer = undefined;
    }
  }

  /** A file that came whole with its first reply has nothing to be scheduled or compared. */
  async #savesWhole({ reply, extent: { end, size } }: FirstResponse): Promise<boolean> {
    const { writer, facts } = this.part as PartFile;
    const chunks = end === size && !this.#context.throttle.isSet ? reply.body.takeWhole(size) : undefined;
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
    facts.isWhole = true;
    return true;
  }

  async #piecesDiffer(): Promise<undefined> {
    this.#primary = undefined;
    if (await this.dropUnproven()) return undefined;
    this.distrust(CHANGED);
    this.#rangesFail = this.#freshStarts + 1 >= STARTS_BEFORE_SINGLE;
    return undefined;
  }
}

function abandon({ reply, slot }: FirstResponse): void {
  reply.body.close();
  slot.gate.release(slot);
}

const hasNoProvenBytes = ({ facts, writer }: PartFile): boolean =>
  new RangeSet(facts.unproven).total >= writer.written.total;
