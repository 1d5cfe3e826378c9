import type { PartFacts } from '../disk/sidecar.ts';
import { otherVersion, rangesIgnored } from '../fault.ts';
import { compareVersions } from '../policy/identity.ts';
import { mergeDigests } from '../verify/checksum.ts';
import { type Answer, isIncomparable } from './ask.ts';
import type { Connection } from './connection.ts';
import { MOST_SKIPPED } from './samples.ts';
import type { Seams } from './seams.ts';

/** Checks every reply before a byte of it is written. */
export class ReplyCheck {
  readonly #facts: PartFacts;
  readonly #seams: Seams;

  constructor(facts: PartFacts, seams: Seams) {
    this.#facts = facts;
    this.#seams = seams;
  }

  /** Throws unless the reply holds the connection's next byte, of what may be our version. Returns whether it surely is. */
  admit(answer: Answer, connection: Connection, role: { isOpening: boolean; isLink: boolean }): boolean {
    const { reply, extent, identity } = answer;
    const { lane, lease } = connection;
    const facts = this.#facts;
    if (role.isOpening) return role.isLink;
    if (isIncomparable(answer, lane.identity)) throw rangesIgnored();
    const likeness = compareVersions(lane.identity, identity, facts.etagVaries);
    if (likeness === 'changed') throw otherVersion();
    const skipped = lease.position - extent.start;
    if (skipped < 0 || skipped > (extent.isRange ? MOST_SKIPPED : 0) || extent.end <= lease.position) {
      throw rangesIgnored();
    }
    const isProven = likeness === 'same' && role.isLink;
    if (!isProven || reply.headers['content-length'] === undefined) this.#seams.doubt();
    if (role.isLink && identity.etag !== lane.identity.etag) facts.etagVaries = true;
    if (role.isLink) facts.identity.digests = mergeDigests(facts.identity.digests, identity.digests);
    return isProven;
  }
}
