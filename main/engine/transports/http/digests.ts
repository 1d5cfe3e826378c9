import { hash } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { HEX_LENGTHS } from '../../../../common/hash-lengths.ts';
import { algorithmNamed, type Digest, mergeDigests } from '../../../files/checksum.ts';

const LENGTHS = { ...HEX_LENGTHS, crc32c: 8, crc32: 8 };
/** Such as Amazon's `x-amz-checksum-sha256`, Artifactory's `x-checksum-sha1` and Azure's `x-ms-blob-content-md5`. */
const VENDOR_HEADER = /^x-(?:amz-checksum|checksum|ms-blob-content|bz-content)-(\w+)$/;

function digestOf(name: string, value: string): Digest[] {
  const lower = name.toLowerCase();
  const algorithm = lower === 'crc32c' || lower === 'crc32' ? lower : algorithmNamed(name);
  // This also passes over `VALUE-3`, which is Amazon's hash of the hashes of three parts.
  if (!algorithm || !/^[\w+/-]+={0,2}$/.test(value)) return [];
  const isHex = value.length === LENGTHS[algorithm] && /^[\da-f]+$/i.test(value);
  const hex = isHex ? value.toLowerCase() : Buffer.from(value, 'base64').toString('hex');
  return hex.length === LENGTHS[algorithm] ? [{ algorithm, hex }] : [];
}

/** From lists such as `sha-256=:BASE64:, md5=BASE64` and `SHA1:HEX`. */
function listed(...fields: IncomingHttpHeaders[string][]): Digest[] {
  const entries = fields.join(',').matchAll(/([\w-]{1,16})\s*[=:]\s*:?([\w+/=-]+)/g);
  return [...entries].flatMap(([, name = '', value = '']) => digestOf(name, value));
}

function vendorDigests(headers: IncomingHttpHeaders, holdsWholeFile: boolean): Digest[] {
  const isAmazonsOfFile = holdsWholeFile && headers['x-amz-checksum-type'] !== 'COMPOSITE';
  const named = Object.keys(headers).flatMap((header) => {
    const algorithm = VENDOR_HEADER.exec(header)?.[1];
    const applies = algorithm && (isAmazonsOfFile || !header.startsWith('x-amz-'));
    return applies ? digestOf(algorithm, String(headers[header])) : [];
  });
  return [...named, ...listed(headers['oc-checksum'], headers['docker-content-digest'])];
}

/** The hashes that a reply states for the whole file. Malformed ones are passed over. */
export function digestsOf(headers: IncomingHttpHeaders, holdsWholeFile: boolean): Digest[] {
  const encoding = headers['content-encoding'] ?? 'identity';
  // Google hashes the stored bytes, and may decode them on the way out.
  const isAsStored = (headers['x-goog-stored-content-encoding'] ?? encoding) === encoding;
  return mergeDigests(
    listed(headers['repr-digest'], headers.digest, isAsStored ? headers['x-goog-hash'] : undefined),
    // These two are of the reply's own bytes.
    holdsWholeFile ? listed(headers['content-digest'], `md5=${headers['content-md5'] ?? ''}`) : [],
    // Whether these are of the encoded bytes or the decoded ones differs among servers.
    encoding === 'identity' ? vendorDigests(headers, holdsWholeFile) : [],
  );
}

/** Whether a redirect may state the hash of its target, as mirror directors and Hugging Face do. */
export const statesDigest = (headers: IncomingHttpHeaders): boolean => digestsOfRedirect(headers).length > 0;

/** The hashes that a redirect states for its target. One that fits the redirect's own `body` is about that. */
export function digestsOfRedirect(headers: IncomingHttpHeaders, body?: Buffer): Digest[] {
  const linked = /^"?([\da-f]{64})"?$/i.exec(String(headers['x-linked-etag']))?.[1] ?? '';
  const isOfBody = ({ algorithm, hex }: Digest): boolean =>
    body !== undefined && algorithm in HEX_LENGTHS && hash(algorithm, body) === hex;
  return mergeDigests(digestsOf(headers, false), digestOf('sha256', linked)).filter((digest) => !isOfBody(digest));
}
