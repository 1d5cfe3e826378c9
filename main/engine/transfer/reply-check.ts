import type { PartFacts } from '../disk/sidecar.ts';
import { otherVersion, rangesIgnored } from '../fault.ts';
import { compareVersions } from '../policy/identity.ts';
import type { Answer } from './ask.ts';
import type { Connection } from './connection.ts';
import { MOST_SKIPPED } from './samples.ts';
import type { Seams } from './seams.ts';

/** Checks every reply before a byte of it is written. */
export class ReplyCheck {
  hasSeenRange = false;
  readonly #facts: PartFacts;
  readonly #seams: Seams;

  constructor(facts: PartFacts, seams: Seams) {
    this.#facts = facts;
    this.#seams = seams;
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
      if (!isSure) this.#seams.doubt();
      if (role.isLead && identity.etag !== lane.identity.etag) facts.etagVaries = true;
      if (role.isLead && facts.identity.digests.length === 0) facts.identity.digests = identity.digests;
    }
    this.hasSeenRange ||= extent.isRange;
  }
}
