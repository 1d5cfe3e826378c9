import { msg } from '../../../common/message.ts';
import { RetryableError } from '../retry/retryable-error.ts';
import { serverKey } from '../server-key.ts';
import { parseChallenges } from './challenges.ts';
import type { Reply } from './request.ts';

const UNSUPPORTED: Record<string, string> = { ntlm: 'NTLM', negotiate: 'Kerberos' };

/** What a 401 means once Sluice has sent what it has. The site is the one that asked, wherever the link began. */
export function loginError({ url, headers, requestHeaders, isLoginHeldBack }: Reply): RetryableError {
  const schemes = parseChallenges(headers['www-authenticate']).map(({ scheme }) => scheme);
  const asksForPassword = schemes.includes('basic') || schemes.includes('digest');
  const unsupported = schemes.find((scheme) => Object.hasOwn(UNSUPPORTED, scheme));
  if (unsupported && !asksForPassword) {
    const message = msg`${url.host} wants a sign-in with ${UNSUPPORTED[unsupported]}, which Sluice cannot do (HTTP 401).`;
    return new RetryableError('denied', 'access-denied', message);
  }
  const wasRefused = isLoginHeldBack || /^(basic|digest) /i.test(requestHeaders.authorization ?? '');
  const message = wasRefused
    ? msg`${url.host} refused the user name and password (HTTP 401).`
    : msg`${url.host} wants a user name and password (HTTP 401).`;
  const error = new RetryableError('denied', 'access-denied', message, 0, {
    remedy: { action: 'sign-in', site: serverKey(url) },
  });
  error.mayBeExpiredLink = !asksForPassword;
  return error;
}
