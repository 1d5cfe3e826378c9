import type { ByteRange } from '../../../common/downloads.ts';
import type { PartFacts } from '../disk/sidecar.ts';
import { otherVersion, rangesIgnored } from '../fault.ts';
import { compareVersions } from '../policy/identity.ts';
import type { Answer } from './ask.ts';
import type { Connection } from './connection.ts';
import { MOST_SKIPPED, sampleAt } from './samples.ts';

const MOST_DOUBTFUL = 8;

/** Checks every reply before a byte of it is written, and remembers those that left room for doubt. */
export class ReplyCheck {
  hasSeenRange = false;
  readonly #facts: PartFacts;
  readonly #unprovenStarts: number[] = [];

  constructor(facts: PartFacts) {
    this.#facts = facts;
  }

  /** Throws unless the reply holds the connection's next byte, in our version of the file. */
  admit(
    { reply, extent, identity }: Answer,
    connection: Connection,
    role: { isOpening: boolean; isLead: boolean },
  ): void {
    const { lane, lease } = connection;
    const facts = this.#facts;
    if (!role.isOpening) {
      // A whole reply without a length may be an error page or an on-the-fly encoding. It says nothing of a change.
      if (!extent.isRange && extent.size === null) throw rangesIgnored();
      const likeness = compareVersions(lane.identity, identity, facts.etagVaries);
      if (likeness === 'changed') throw otherVersion();
      const skipped = lease.position - extent.start;
      if (skipped < 0 || skipped > (extent.isRange ? MOST_SKIPPED : 0) || extent.end <= lease.position) {
        throw rangesIgnored();
      }
      const isSure = likeness === 'same' && role.isLead && reply.headers['content-length'] !== undefined;
      if (!isSure) this.#unprovenStarts.push(lease.start);
      if (role.isLead && identity.etag !== lane.identity.etag) facts.etagVaries = true;
      if (role.isLead && facts.identity.digests.length === 0) facts.identity.digests = identity.digests;
    }
    this.hasSeenRange ||= extent.isRange;
  }

  /** The file's first bytes, which are its oldest, and the first bytes of a spread of the unproven pieces. */
  doubtful(): ByteRange[] {
    const size = this.#facts.identity.size ?? 0;
    const starts = this.#unprovenStarts;
    const step = Math.ceil(starts.length / MOST_DOUBTFUL);
    const chosen = starts.filter((_, index) => index % step === 0);
    return chosen.length === 0 ? [] : [...new Set([0, ...chosen])].map((start) => sampleAt(start, size));
  }
}
