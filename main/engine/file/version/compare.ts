import type { IncomingHttpHeaders } from 'node:http';
import { type Digest, mergeDigests, sameDigest } from '../../../files/checksum.ts';
import { digestsOf } from '../../transports/http/digests.ts';
import type { Extent } from '../../transports/http/extent.ts';

/** What a reply says about which file, in which version, it belongs to. */
export interface FileIdentity {
  /** On the wire, before any decoding. */
  size: number | null;
  etag: string | null;
  modified: number | null;
  /** Scripts often send the present time as Last-Modified, which tells nothing. */
  lastModifiedIsRequestTime: boolean;
  encoding: string;
  type: string;
  digests: Digest[];
}

export type VersionMatch = 'same' | 'unsure' | 'changed';

export const mediaType = (headers: IncomingHttpHeaders): string =>
  headers['content-type']?.split(';', 1)[0]?.trim().toLowerCase() ?? '';

export function identityOf(headers: IncomingHttpHeaders, extent: Extent, ofRedirects: Digest[]): FileIdentity {
  const modified = Date.parse(headers['last-modified'] ?? '');
  const now = Date.parse(headers.date ?? '') || Date.now();
  const label = headers['content-encoding']?.trim().toLowerCase() ?? '';
  const encoding = label === 'identity' || extent.size === 0 ? '' : label;
  const holdsWholeFile = !extent.isRange || (extent.start === 0 && extent.end === extent.size);
  return {
    size: extent.size,
    etag: headers.etag?.trim() || null,
    modified: Number.isNaN(modified) ? null : modified,
    lastModifiedIsRequestTime: Math.abs(now - modified) <= 1000,
    encoding,
    type: mediaType(headers),
    digests: mergeDigests(
      digestsOf(headers, holdsWholeFile),
      // A redirect knows nothing of how its target encodes the file.
      ofRedirects.map((digest) => (encoding ? { ...digest, isOfDecoded: true } : digest)),
    ),
  };
}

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
