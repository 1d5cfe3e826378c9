import type { IncomingHttpHeaders } from 'node:http';
import { KiB } from '../../../common/limits.ts';
import type { Body } from '../body.ts';
import { redirectTarget } from '../http/redirects.ts';
import { withoutCredentials } from '../http/request-headers.ts';

const MAX_BYTES = 128 * KiB;
const MAX_REDIRECTS = 3;
const TIMEOUT_MS = 10_000;

type Get = (url: URL, signal: AbortSignal) => Promise<{ status: number; headers: IncomingHttpHeaders; body: Body }>;

/** The file that a certificate names as its issuer's. The address is unverified, so size and time are limited. */
export async function fetchCertificateFile(link: string, get: Get): Promise<Buffer | undefined> {
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  try {
    let url: URL | undefined = new URL(link);
    for (let hops = 0; url && hops <= MAX_REDIRECTS; hops++) {
      const { status, headers, body } = await get(withoutCredentials(url), signal);
      const file = status === 200 ? await body.read(MAX_BYTES) : undefined;
      body.close();
      if (file) return file.length <= MAX_BYTES ? file : undefined;
      url = redirectTarget({ status, headers, url });
    }
  } catch {
    // The certificate's own error says more than this one would.
  }
  return undefined;
}
