import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';

const GOOGLE_HOST = /(^|\.)(google|googleapis|googleusercontent)\.com$/;
const LOOPBACK = /^(localhost|127(\.\d{1,3}){3}|\[::1\])$/;

/** Only loopback, so that the variable cannot send tokens to another computer. */
function testOrigin(): URL | undefined {
  const value = process.env.SLUICE_GOOGLE_ORIGIN;
  if (!value) return undefined;
  const origin = URL.parse(value);
  if (origin && /^https?:$/.test(origin.protocol) && LOOPBACK.test(origin.hostname)) return origin;
  throw new SluiceError(
    'invalid-input',
    msg`SLUICE_GOOGLE_ORIGIN must be a loopback address, such as http://127.0.0.1:8080.`,
  );
}

export const isGoogle = (url: URL, hosts = GOOGLE_HOST): boolean =>
  (url.protocol === 'https:' && hosts.test(url.hostname)) || url.origin === testOrigin()?.origin;

/** Where a request for this address really goes. Every request to Google passes through here. */
export function routed(address: string | URL): URL {
  const url = new URL(address);
  const origin = GOOGLE_HOST.test(url.hostname) ? testOrigin()?.origin : undefined;
  return origin ? new URL(origin + url.pathname + url.search) : url;
}
