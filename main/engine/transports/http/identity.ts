import type { IncomingHttpHeaders } from 'node:http';
import type { Digest } from '../../../files/checksum.ts';
import { mergeDigests } from '../../../files/checksum.ts';
import { mediaType } from '../../../net/http/media-type.ts';
import type { Extent, FileIdentity } from '../transport.ts';
import { digestsOf } from './digests.ts';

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
