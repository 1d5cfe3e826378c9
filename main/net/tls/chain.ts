import type { DetailedPeerCertificate, PeerCertificate } from 'node:tls';

/** From the server's own certificate upwards, as DER. */
export function chainOf(first: PeerCertificate): Buffer[] {
  const chain = new Set<DetailedPeerCertificate>();
  for (let one = first as DetailedPeerCertificate; one && !chain.has(one); one = one.issuerCertificate) chain.add(one);
  return [...chain].map(({ raw }) => raw);
}
