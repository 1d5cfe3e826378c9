import { sameDigest } from '../../../files/checksum.ts';
import type { CheckedResponse, FileIdentity } from '../../transports/transport.ts';

export type VersionMatch = 'same' | 'unsure' | 'changed';

/** Compares what holds for a file wherever it is served from. */
export function compareContent(known: FileIdentity, seen: FileIdentity): VersionMatch {
  const sizesDiffer = known.size !== null && seen.size !== null && known.size !== seen.size;
  if (sizesDiffer || known.encoding !== seen.encoding) return 'changed';
  for (const digest of known.digests) {
    const other = seen.digests.find(({ algorithm }) => algorithm === digest.algorithm);
    if (other) return known.digests.some((one) => sameDigest(one, other)) ? 'same' : 'changed';
  }
  return 'unsure';
}

/** Compares two replies to the same link. `unsure` leaves it to a sample of the bytes. */
export function compareVersions(known: FileIdentity, seen: FileIdentity, etagVaries: boolean): VersionMatch {
  const content = compareContent(known, seen);
  if (content !== 'unsure') return content;
  const hasDates = known.modified !== null && seen.modified !== null && !known.lastModifiedIsRequestTime;
  const datesDiffer = hasDates && known.modified !== seen.modified;
  const hasTags = known.etag !== null && seen.etag !== null;
  if (hasTags && known.etag === seen.etag && !known.etag?.startsWith('W/')) return datesDiffer ? 'unsure' : 'same';
  if (datesDiffer) return 'changed';
  if (hasTags && known.etag !== seen.etag) return hasDates || etagVaries ? 'unsure' : 'changed';
  return hasDates ? 'same' : 'unsure';
}

/** A whole reply with no length or another encoding may be an error page, or packed on the fly. It shows no change. */
export const isIncomparable = ({ extent, identity }: CheckedResponse, known: FileIdentity): boolean =>
  !extent.isRange && extent.size !== 0 && (extent.size === null || identity.encoding !== known.encoding);

/** Whether a further response would show by itself that it is of this version. */
export const provesVersion = ({ identity, etagVaries }: { identity: FileIdentity; etagVaries: boolean }): boolean =>
  !etagVaries && compareVersions(identity, identity, false) === 'same';
