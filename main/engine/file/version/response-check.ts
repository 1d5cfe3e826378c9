import { mergeDigests } from '../../../files/checksum.ts';
import { otherVersion, rangesIgnored } from '../../../net/retry/retryable-error.ts';
import type { PartFacts } from '../../disk/sidecar.ts';
import type { CheckedResponse } from '../../transports/transport.ts';
import type { Connection } from '../connections/connection.ts';
import { compareVersions, isIncomparable } from './compare.ts';
import type { PieceBoundaries } from './piece-boundaries.ts';
import { MOST_SKIPPED } from './samples.ts';

/** Checks every reply before a byte of it is written. */
export class ResponseCheck {
  readonly #facts: PartFacts;
  readonly #boundaries: PieceBoundaries;

  constructor(facts: PartFacts, boundaries: PieceBoundaries) {
    this.#facts = facts;
    this.#boundaries = boundaries;
  }

  /** Throws unless the reply holds the connection's next byte, of what may be our version. Returns whether it surely is. */
  admit(response: CheckedResponse, connection: Connection, role: { isFirst: boolean; isLink: boolean }): boolean {
    const { extent, identity, hasLength } = response;
    const { mirror, lease } = connection;
    const facts = this.#facts;
    if (role.isFirst) return role.isLink;
    if (isIncomparable(response, mirror.identity)) throw rangesIgnored();
    const match = compareVersions(mirror.identity, identity, facts.etagVaries);
    if (match === 'changed') throw otherVersion();
    const skipped = lease.position - extent.start;
    if (skipped < 0 || skipped > (extent.isRange ? MOST_SKIPPED : 0) || extent.end <= lease.position) {
      throw rangesIgnored();
    }
    const isProven = match === 'same' && role.isLink;
    if (!isProven || !hasLength) this.#boundaries.doubt();
    if (role.isLink && identity.etag !== mirror.identity.etag) facts.etagVaries = true;
    if (role.isLink) facts.identity.digests = mergeDigests(facts.identity.digests, identity.digests);
    return isProven;
  }
}
