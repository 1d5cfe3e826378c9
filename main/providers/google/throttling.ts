import { KiB } from '../../../common/limits.ts';
import { msg } from '../../../common/message.ts';
import { redirectTarget } from '../../net/http/redirects.ts';
import type { Reply } from '../../net/http/request.ts';
import { retryAfterMs } from '../../net/http/status.ts';
import { RetryableError } from '../../net/retry/retryable-error.ts';
import { isPage } from '../replies.ts';
import { isGoogle } from './origin.ts';

const NOTICE = /<title>Sorry\.\.\.<\/title>|sending automated queries|unusual traffic from your computer/i;
const NOTICE_BYTES = 16 * KiB;
/** The engine's first retries are quicker than this, and would only be more of what Google objects to. */
const SHORTEST_WAIT_MS = 2000;

async function isThrottled(reply: Reply): Promise<boolean> {
  const target = redirectTarget(reply);
  if (target) return isGoogle(target) && target.pathname.startsWith('/sorry/');
  return reply.status >= 400 && isPage(reply) && NOTICE.test((await reply.body.peek(NOTICE_BYTES)).toString());
}

/**
 * Google turns a busy network away for a while with its "automated queries" page, on the API too.
 * The status is often 403, which would otherwise mean that the file is private.
 */
export async function checkThrottling(reply: Reply): Promise<void> {
  if (!(await isThrottled(reply))) return;
  const wait = Math.max(SHORTEST_WAIT_MS, retryAfterMs(reply.headers));
  throw new RetryableError(
    'busy',
    'server-busy',
    msg`Google is limiting requests from your network for a while.`,
    wait,
  );
}
