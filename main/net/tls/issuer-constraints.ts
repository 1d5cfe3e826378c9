import { X509Certificate } from 'node:crypto';

const SERVER_AUTH = '1.3.6.1.5.5.7.3.1';
const [BOOLEAN, INTEGER, EXTENSIONS] = [0x01, 0x02, 0xa3];
const BASIC_CONSTRAINTS = '551d13';
/** With it: key usage, alternative names, name constraints, policies and extended key usage. As DER, in hex. */
const UNDERSTOOD = new Set([BASIC_CONSTRAINTS, '551d0f', '551d11', '551d1e', '551d20', '551d25']);

interface Element {
  tag: number;
  content: Buffer;
}

/** The DER elements that follow one another in `der`. Throws if one is cut. */
function elementsIn(der: Buffer = Buffer.alloc(0)): Element[] {
  const elements: Element[] = [];
  for (let at = 0; at < der.length; ) {
    const first = der.readUInt8(at + 1);
    const lengthBytes = first < 0x80 ? 0 : first - 0x80;
    const start = at + 2 + lengthBytes;
    const end = start + (first < 0x80 ? first : der.readUIntBE(at + 2, lengthBytes));
    if (end > der.length) throw new RangeError('A DER element is cut.');
    elements.push({ tag: der.readUInt8(at), content: der.subarray(start, end) });
    at = end;
  }
  return elements;
}

const insideFirst = (der?: Buffer): Element[] => elementsIn(elementsIn(der)[0]?.content);

function extensionsAllow(der: Buffer, intermediatesBelow: number): boolean {
  const signedFields = elementsIn(insideFirst(der)[0]?.content);
  const extensions = insideFirst(signedFields.find(({ tag }) => tag === EXTENSIONS)?.content);
  return extensions.every(({ content }) => {
    const [id, ...rest] = elementsIn(content);
    const name = id?.content.toString('hex') ?? '';
    const isCritical = rest[0]?.tag === BOOLEAN && rest[0].content[0] !== 0;
    if (name !== BASIC_CONSTRAINTS) return !isCritical || UNDERSTOOD.has(name);
    const pathLength = insideFirst(rest.at(-1)?.content).find(({ tag }) => tag === INTEGER)?.content;
    return !pathLength || pathLength.readIntBE(0, pathLength.length) >= intermediatesBelow;
  });
}

/**
 * Whether a fetched certificate may stand in a server's chain, above so many other intermediates.
 * It goes into the TLS library's store, where a self-issued one would be a trust anchor, and where Electron's
 * BoringSSL checks no certificate's purpose, path length or critical extensions.
 */
export function mayBeIntermediate(certificate: X509Certificate, intermediatesBelow: number): boolean {
  try {
    return (
      certificate.ca &&
      certificate.subject !== certificate.issuer &&
      !certificate.checkIssued(certificate) &&
      Date.parse(certificate.validTo) > Date.now() &&
      // Despite its name, this is the extended key usage.
      (certificate.keyUsage?.includes(SERVER_AUTH) ?? true) &&
      extensionsAllow(certificate.raw, intermediatesBelow)
    );
  } catch {
    return false;
  }
}

export function isIssuedBy(certificate: X509Certificate, issuer: X509Certificate): boolean {
  try {
    return certificate.checkIssued(issuer) && certificate.verify(issuer.publicKey);
  } catch {
    return false;
  }
}

/** Checks each step of a chain, from the server's certificate up to one of `roots`, against those constraints. */
export function chainChecker(roots: string[]): (chain: Buffer[]) => boolean {
  const anchors = new Set(roots.map((pem) => pem.replace(/-----[^-]+-----|\s/g, '')));
  return (ders) => {
    const chain = ders.map((der) => new X509Certificate(der));
    for (const [index, certificate] of chain.entries()) {
      if (anchors.has(certificate.raw.toString('base64'))) return true;
      const issuer = chain[index + 1];
      if (!issuer || !isIssuedBy(certificate, issuer)) return false;
      if (index > 0 && !mayBeIntermediate(certificate, index - 1)) return false;
    }
    return false;
  };
}
