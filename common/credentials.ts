import type { Message } from './message.ts';

/** A site's login or client certificate, or an imported cookie file, without its secret. */
export interface CredentialView {
  id: string;
  kind: 'login' | 'certificate' | 'cookies';
  /** The site, or the name of a cookie file. */
  name: string;
  /** A login's user name, or what a file holds. API clients are not told user names. */
  detail: string;
  /** What a cookie file holds, in a form that can be translated. One that an older version imported has none. */
  contents?: Message;
  /** Otherwise it lasts until Sluice quits. */
  isRemembered: boolean;
}

export const MAX_COOKIE_FILE_BYTES = 4 * 1024 * 1024;
export const MAX_CERTIFICATE_BYTES = 256 * 1024;
