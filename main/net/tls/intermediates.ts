import { X509Certificate } from 'node:crypto';
import { isIssuedBy, mayBeIntermediate } from './issuer-constraints.ts';

const MAX_FETCHES = 5;
const MAX_CERTIFICATES_IN_FILE = 32;
const SEQUENCE = 0x30;
/** A sequence whose length takes two bytes, as that of any real authority's certificate does. */
const CERTIFICATE_START = Buffer.from([SEQUENCE, 0x82]);

function parse(data: string | Buffer): X509Certificate[] {
  try {
    return [new X509Certificate(data)];
  } catch {
    return [];
  }
}

/** A certificate is a sequence that begins with another, which finds it in any wrapping, BER's included. */
function certificatesInDer(der: Buffer): X509Certificate[] {
  const found: X509Certificate[] = [];
  let at = der.indexOf(CERTIFICATE_START);
  for (let tries = 0; at >= 0 && at + 4 < der.length && tries < MAX_CERTIFICATES_IN_FILE; tries++) {
    const end = at + 4 + der.readUInt16BE(at + 2);
    const [certificate] = der[at + 4] === SEQUENCE ? parse(der.subarray(at, end)) : [];
    if (certificate) found.push(certificate);
    at = der.indexOf(CERTIFICATE_START, certificate ? end : at + 1);
  }
  return found;
}

/** The certificates in a DER, PEM or PKCS#7 file. */
export function certificatesIn(file: Buffer): X509Certificate[] {
  const blocks = [...file.toString('latin1').matchAll(/-----BEGIN [A-Z\d #]{1,40}-----([^-]+)-----END/g)];
  const decoded = blocks.map(([, base64 = '']) => Buffer.from(base64, 'base64'));
  return certificatesInDer(blocks.length > 0 ? Buffer.concat(decoded) : file);
}

const issuerUrlsOf = (certificate: X509Certificate): string[] =>
  certificate.toLegacyObject().infoAccess?.['CA Issuers - URI'] ?? [];

/**
 * The certificates between `last` and one of `roots`, found through Authority Information Access (RFC 5280).
 * Empty unless signatures lead all the way to a root. The TLS library still verifies the whole chain afterwards.
 */
export async function findIntermediates(
  last: Buffer,
  roots: string[],
  fetchFile: (url: string) => Promise<Buffer | undefined>,
): Promise<string[]> {
  const [start] = parse(last);
  if (!start || issuerUrlsOf(start).length === 0) return [];
  const anchors = roots.flatMap(parse);
  const untried = new Set<X509Certificate>();
  const fetched = new Set<string>();

  async function pathFrom(certificate: X509Certificate): Promise<X509Certificate[] | undefined> {
    if (anchors.some((anchor) => isIssuedBy(certificate, anchor))) return [];
    const urls = issuerUrlsOf(certificate);
    for (;;) {
      for (const issuer of untried) {
        if (!isIssuedBy(certificate, issuer)) continue;
        untried.delete(issuer);
        const rest = await pathFrom(issuer);
        if (rest) return [issuer, ...rest];
      }
      const url = urls.find((one) => /^http:/i.test(one) && !fetched.has(one));
      if (!url || fetched.size >= MAX_FETCHES) return undefined;
      fetched.add(url);
      const file = await fetchFile(url);
      for (const found of file ? certificatesIn(file) : []) if (mayBeIntermediate(found, 0)) untried.add(found);
    }
  }
  return ((await pathFrom(start)) ?? []).map(String);
}
