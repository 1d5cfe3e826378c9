import { publicLink } from '../links/url.ts';
import type { DownloadRecord } from './record.ts';

/** Any other header may carry a secret, whatever it is called. */
const HARMLESS_HEADER = /^(user-agent|accept|accept-language)$/i;

function harmlessHeaders(headers: Record<string, string> = {}): Record<string, string> {
  const kept = Object.entries(headers).flatMap(([name, value]) => {
    if (HARMLESS_HEADER.test(name)) return [[name, value]];
    // Hosts that check the referrer are content with its site, and its path or query may hold a token.
    return /^referer$/i.test(name) && URL.canParse(value) ? [[name, `${new URL(value).origin}/`]] : [];
  });
  return Object.fromEntries(kept);
}

/**
 * A record as it may be written to the disk. A completed one loses the secrets that no keyring protects. They stay in
 * memory, so "Download again" has them until Sluice quits. Failed and cancelled ones keep theirs for Retry.
 */
export function withoutSpentSecrets(record: DownloadRecord): DownloadRecord {
  const { status, access, url, mirrors } = record;
  if (status !== 'completed' || !access || !('plain' in access)) return record;
  const { headers, proxies } = access.plain;
  const plain = {
    url,
    mirrors,
    headers: headers || !proxies ? harmlessHeaders(headers) : undefined,
    // The proxy itself stays, so that "Download again" never goes direct.
    proxies: proxies && Object.fromEntries(Object.entries(proxies).map(([scope, proxy]) => [scope, publicLink(proxy)])),
  };
  const isSame = JSON.stringify(plain) === JSON.stringify(access.plain);
  return isSame ? record : { ...record, access: { plain }, lostSecrets: true };
}
