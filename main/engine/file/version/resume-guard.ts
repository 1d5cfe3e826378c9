import { SluiceError } from '../../../../common/errors.ts';
import { msg } from '../../../../common/message.ts';
import { fingerprint } from '../../../files/fingerprint.ts';
import { trace } from '../../../net/trace.ts';
import type { PartFile } from '../../disk/part-file.ts';
import type { PartFacts } from '../../disk/sidecar.ts';
import type { Job } from '../../task.ts';
import type { Endpoint } from '../../transports/endpoint.ts';
import type { Primary } from '../connections/mirror-set.ts';
import type { Context } from '../context.ts';
import type { FirstResponse } from '../first-response.ts';
import { withLinkOrMirror } from '../stand-in.ts';
import type { Proof } from './proof.ts';
import { originOf, proveSameFile, RECHECK_WAITS_MS } from './proof.ts';

/** One response is always one version, so after this many restarts no second connection is used. */
const RESTARTS_BEFORE_SINGLE = 2;
/** After this many, a stale node is no passing trouble, and only a restart helps. */
const MOST_PARTIAL_DROPS = 2;

const RESTART_NOTES = {
  changed: msg`The file changed on the server, so the download starts over.`,
  'cannot-resume': msg`The server cannot resume this file, so the download starts over.`,
  'other-file': msg`The new link gives a different file, so the download starts over.`,
  'failed-check': msg`The kept file does not pass its check, so it is downloaded afresh.`,
};

export type RestartReason = keyof typeof RESTART_NOTES;

/** Decides whether the bytes in a part file are continued, partly dropped or given up. Nothing else drops any. */
export class ResumeGuard {
  /** Who has shown that it serves the part file's version. */
  primary: Primary | undefined;
  readonly #context: Context;
  readonly #job: Job;
  /** Fingerprints of the link and its mirrors. */
  readonly #links: string[];
  /** The bytes stay on the disk until the server has answered with a file to put in their place. */
  #pendingRestart: RestartReason | undefined;
  #restarts = 0;
  #partialDrops = 0;
  #rangesAreUseless = false;

  constructor(context: Context, job: Job) {
    this.#context = context;
    this.#job = job;
    this.#links = [context.link, ...context.mirrors].map(({ link }) => fingerprint(link));
  }

  get needsSingleConnection(): boolean {
    return this.#restarts >= RESTARTS_BEFORE_SINGLE;
  }

  /** Pieces have kept disagreeing, so the next request should ask for no range at all. */
  get rangesAreUseless(): boolean {
    return this.#rangesAreUseless;
  }

  /** The server has lost its ranges a second time, so an offer of them is no longer believed. */
  get distrustsRanges(): boolean {
    return this.#pendingRestart === 'cannot-resume' && this.#restarts > 0;
  }

  /** Asks the server whether it still has the part file's version. If not, a restart is due. */
  async mayContinue(part: PartFile): Promise<boolean> {
    if (this.#pendingRestart || part.writer.written.total === 0) return false;
    const { link } = this.#context;
    const { resumable, identity } = part.facts;
    // A server that offered no ranges may still give one, but a file that is made as it is sent has none.
    if (!resumable && (identity.size === null || this.#restarts > 0)) return this.requireRestart('cannot-resume');

    const { endpoint, proof } = await this.#prove(part);
    trace(
      () =>
        `${part.name}: the kept bytes ${typeof proof === 'object' ? 'match the server' : `fail their check (${proof})`}.`,
    );
    if (typeof proof === 'object') {
      const facts = { ...part.facts, key: fingerprint(this.#job.key), resumable: true };
      part.facts = endpoint === link ? { ...facts, ...proof, ...originOf(link, link) } : facts;
      this.primary = { endpoint, identity: proof.identity };
      return true;
    }
    this.primary = undefined;
    const isNewLink = !this.#links.includes(part.facts.link);
    if (isNewLink && resumable && !this.#job.takesOver) {
      throw new SluiceError(
        'different-file',
        proof === 'different'
          ? msg`The new link gives a different file. The data is kept: give another link, or cancel and retry to start over.`
          : msg`The new link cannot resume, so it cannot be shown to give the same file. The data is kept: give another link, or cancel and retry to start over.`,
      );
    }
    if (proof === 'no-ranges') return this.requireRestart('cannot-resume');
    if (await this.dropUnproven(part)) return this.mayContinue(part);
    return this.requireRestart(isNewLink ? 'other-file' : 'changed');
  }

  requireRestart(reason: RestartReason): false {
    this.#pendingRestart = reason;
    return false;
  }

  /** A server that refused whole requests too was failing, and has not shown that it lacks ranges. */
  withdrawsRestart(part: PartFile, first: FirstResponse): boolean {
    if (this.#pendingRestart !== 'cannot-resume' || !part.facts.resumable || !first.wasRetried) return false;
    this.#pendingRestart = undefined;
    return true;
  }

  async restart(part: PartFile, facts: PartFacts): Promise<void> {
    if (this.#pendingRestart) this.#context.note(RESTART_NOTES[this.#pendingRestart]);
    this.#pendingRestart = undefined;
    this.#restarts++;
    await part.restart(facts);
  }

  /** The finished file's pieces are not of one version. */
  async piecesDiffer(part: PartFile): Promise<void> {
    this.primary = undefined;
    if (await this.dropUnproven(part)) return;
    this.requireRestart('changed');
    this.#rangesAreUseless = this.#restarts + 1 >= RESTARTS_BEFORE_SINGLE;
  }

  /** Gives up what mirrors or doubtful responses sent, if the link can send it again. Returns whether it did. */
  async dropUnproven(part: PartFile): Promise<boolean> {
    const { link, mirrors, note } = this.#context;
    if (!part.facts.unproven || (this.primary && this.primary.endpoint !== link)) return false;
    if (++this.#partialDrops > MOST_PARTIAL_DROPS) return false;
    note(
      mirrors.splice(0).length > 0
        ? msg`A mirror sent other bytes than the file has, so its share is fetched again without mirrors.`
        : msg`Some replies were of another version of the file, so the doubtful bytes are fetched again.`,
    );
    await part.dropUnproven();
    return true;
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
}
