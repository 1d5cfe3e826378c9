import { SluiceError } from '../../../common/errors.ts';
import { type Message, msg } from '../../../common/message.ts';
import type { Reply } from '../../net/http/request.ts';
import { retryAfterMs } from '../../net/http/status.ts';
import { RetryableError } from '../../net/retry/retryable-error.ts';
import { serverKey } from '../../net/server-key.ts';
import { type HubPath, repoLink } from './links.ts';

export class MissingRevisionError extends SluiceError {
  constructor({ repo, revision }: HubPath) {
    super('not-found', msg`${repo} has no branch, tag or commit named ${revision}.`);
  }
}

/** The Hub states its limit as `RateLimit: "api";r=0;t=55`: no requests remain, for 55 seconds. */
function rateLimitError({ headers }: Reply): RetryableError {
  const seconds = Number(/\br\s*=\s*0\s*;\s*t\s*=\s*(\d+)/.exec(String(headers.ratelimit))?.[1] ?? 0);
  const wait = Math.max(seconds * 1000, retryAfterMs(headers));
  return new RetryableError('busy', 'server-busy', msg`Hugging Face is limiting requests (HTTP 429).`, wait);
}

/** What a reply of the Hub means, if it says more than its status does. The Hub's own text is never quoted. */
export function refusalIn(reply: Reply, place: HubPath, wasTokenRefused: boolean): SluiceError | undefined {
  const { status, headers, requestHeaders, url } = reply;
  if (status < 400) return undefined;
  if (status === 429) return rateLimitError(reply);
  const { repo, revision, path } = place;
  const code = headers['x-error-code'];
  if (code === 'RevisionNotFound') return new MissingRevisionError(place);
  if (code === 'EntryNotFound')
    return new SluiceError('not-found', msg`${repo} has nothing named ${path.join('/')} at ${revision}.`);
  if (headers['x-error-message'] === 'Access to this resource is disabled.')
    return new SluiceError('access-denied', msg`Hugging Face has disabled ${repo}.`);

  const asksForPassword = /^(basic|digest)/i.test(headers['www-authenticate'] ?? '');
  if (code !== 'GatedRepo' && code !== 'RepoNotFound' && (status !== 401 || asksForPassword)) return undefined;
  const hasToken = requestHeaders.authorization !== undefined;
  const isAccepted = hasToken && status !== 401;
  const advice = (): Message =>
    wasTokenRefused || hasToken
      ? msg`Hugging Face refused the access token. Put a valid one in HF_TOKEN, or sign in with it as the password.`
      : msg`Put an access token in HF_TOKEN, or sign in with it as the password.`;
  const options = { remedy: { action: 'sign-in', site: serverKey(url) } } as const;
  if (code === 'GatedRepo') {
    const page = repoLink(place);
    const message = isAccepted
      ? msg`${repo} is gated, and this token has no access to it. Ask for access at ${page}, and check that the token may read gated repositories.`
      : msg`${repo} is gated: its terms must be accepted at ${page}. ${advice()}`;
    return new SluiceError('access-denied', message, options);
  }
  // The Hub does not tell a private repository from a missing one.
  return isAccepted
    ? new SluiceError(
        'not-found',
        msg`${repo} was not found: it does not exist, or is private and closed to this token.`,
        options,
      )
    : new SluiceError(
        'access-denied',
        msg`${repo} was not found: it does not exist, or is private. ${advice()}`,
        options,
      );
}
