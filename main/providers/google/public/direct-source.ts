import type { SluiceError } from '../../../../common/errors.ts';
import { redirectTarget } from '../../../net/http/redirects.ts';
import type { Source } from '../../../net/source.ts';
import { isPageInPlaceOfFile } from '../../replies.ts';
import { routed } from '../origin.ts';
import { checkThrottling } from '../throttling.ts';
import { isSignInPage } from './pages.ts';
import { checkQueryResult } from './query-result.ts';

/** A link with no file's ID in it, such as a thumbnail or a published sheet. Only the reply tells whether it is a file. */
export const directSource = (link: string, refusal: () => SluiceError): Source => ({
  link,
  address: () => ({ url: routed(link).href }),
  async review(reply) {
    await checkThrottling(reply);
    const target = redirectTarget(reply);
    // Not reported as private, because no account is used for such a link and signing in would not help.
    if (isPageInPlaceOfFile(reply) || (target && isSignInPage(target))) throw refusal();
    await checkQueryResult(reply);
    return target && routed(target);
  },
});
