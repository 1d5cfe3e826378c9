import type { IncomingHttpHeaders } from 'node:http';
import { type Checksum, digestsOf } from '../verify/checksum.ts';
import type { Extent } from './extent.ts';

/** What a reply says about which file, in which version, it belongs to. */
export interface Identity {
  /** On the wire, before any decoding. */
  size: number | null;
  etag: string | null;
  modified: number | null;
  /** Scripts often send the present time as Last-Modified, which tells nothing. */
  isDateFleeting: boolean;
  encoding: string;
  type: string;
  digests: Checksum[];
}

export type Likeness = 'same' | 'unsure' | 'changed';

export const mediaType = (headers: IncomingHttpHeaders): string =>
  headers['content-type']?.split(';', 1)[0]?.trim().toLowerCase() ?? '';

export function identityOf(headers: IncomingHttpHeaders, extent: Extent): Identity {
  const modified = Date.parse(headers['last-modified'] ?? '');
  const now = Date.parse(headers.date ?? '') || Date.now();
  const encoding = headers['content-encoding']?.trim().toLowerCase() ?? '';
  return {
    size: extent.size,
    etag: headers.etag?.trim() || null,
    modified: Number.isNaN(modified) ? null : modified,
    isDateFleeting: Math.abs(now - modified) <= 1000,
    encoding: encoding === 'identity' || extent.size === 0 ? '' : encoding,
    type: mediaType(headers),
    digests: digestsOf(headers, extent.start === 0 && extent.end === (extent.size ?? extent.end)),
  };
}

/** Compares what holds for a file wherever it is served from. */
export function compareContent(known: Identity, seen: Identity): Likeness {
  if (known.size !== seen.size || known.encoding !== seen.encoding) return 'changed';
  for (const digest of known.digests) {
    const other = seen.digests.find(({ algorithm }) => algorithm === digest.algorithm);
    if (other) return other.hex === digest.hex ? 'same' : 'changed';
  }
  return 'unsure';
}

/** Compares two replies to the same link. `unsure` leaves it to a sample of the bytes. */
export function compareVersions(known: Identity, seen: Identity, etagVaries: boolean): Likeness {
  const content = compareContent(known, seen);
  if (content !== 'unsure') return content;
  const hasDates = known.modified !== null && seen.modified !== null && !known.isDateFleeting;
  const datesDiffer = hasDates && known.modified !== seen.modified;
  const hasTags = known.etag !== null && seen.etag !== null;
  if (hasTags && known.etag === seen.etag && !known.etag?.startsWith('W/')) return datesDiffer ? 'unsure' : 'same';
  if (datesDiffer) return 'changed';
  if (hasTags && known.etag !== seen.etag) return hasDates || etagVaries ? 'unsure' : 'changed';
  return hasDates ? 'same' : 'unsure';
}
