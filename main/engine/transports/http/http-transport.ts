import { KiB } from '../../../../common/limits.ts';
import { loginError } from '../../../net/http/login-error.ts';
import { HttpSession } from '../../../net/http/session.ts';
import { errorOfStatus, mayRefuseRange } from '../../../net/http/status.ts';
import {
  pageInsteadOfFile,
  RangePastEndError,
  RetryableError,
  rangesIgnored,
} from '../../../net/retry/retryable-error.ts';
import { measureRoundTrip } from '../../../net/round-trip.ts';
import type { Source } from '../../../net/source.ts';
import type { CheckedResponse, RangeRequest, TransportFactory } from '../transport.ts';
import { chooseName } from './choose-name.ts';
import { extentOf, sizeInRefusal } from './extent.ts';
import { identityOf } from './identity.ts';
import { isUnexpectedPage, mayBeNotice, replacesKnownFile, SNIFF_BYTES } from './pages.ts';
import type { FileReply } from './route.ts';
import { FileRoute } from './route.ts';

/** An error page up to this length is read to its end, which saves the next request a handshake. */
const SHORT_PAGE = 16 * KiB;
const REFUSAL_CODES = ['not-found', 'http-error', 'access-denied'];

function errorOf(reply: FileReply, { start }: RangeRequest): RetryableError {
  const { status, headers } = reply;
  if (status === 401) return loginError(reply);
  if (status === 416 && start) return new RangePastEndError(sizeInRefusal(headers));
  const isAboutRange = status === 200 || status === 206 || (start !== undefined && mayRefuseRange(status));
  return isAboutRange ? rangesIgnored() : errorOfStatus(status, headers);
}

/** Throws unless the reply says which bytes it holds, and is no page in the file's place. */
async function check(reply: FileReply, request: RangeRequest, source: Source): Promise<CheckedResponse> {
  const { status, headers, body, setupMs } = reply;
  const { known, first } = request;
  const extent = extentOf(status, headers, known?.identity.size);
  if (!extent) throw errorOf(reply, request);
  const identity = identityOf(headers, extent, reply.digests);
  const head = async (): Promise<Buffer> =>
    extent.start === 0 && extent.size !== 0 ? body.peek(SNIFF_BYTES) : Buffer.alloc(0);
  if (known && (identity.size === null || identity.size !== known.identity.size)) {
    const lostRanges = request.start !== undefined && known.resumable && status === 200;
    if (replacesKnownFile(known.identity, identity, await head(), lostRanges)) throw pageInsteadOfFile();
  }
  if (first) {
    const maySayLinkIsUsed = first.isSpare && !extent.isRange && mayBeNotice(identity, await head());
    if (maySayLinkIsUsed || (await isUnexpectedPage(reply, await head(), source, first.name)))
      throw pageInsteadOfFile();
    if (extent.start === 0 && extent.size !== 0) await source.inspect?.(reply);
  }
  return {
    extent,
    identity,
    body,
    setupMs,
    isMultiplexed: reply.isMultiplexed,
    offersRanges: /bytes/i.test(headers['accept-ranges'] ?? ''),
    hasLength: headers['content-length'] !== undefined,
    suggestName: () => chooseName(headers, reply.url, source.link),
  };
}

export const httpTransport: TransportFactory = (source, network, { name = '' }) => {
  // A provider reads its own pages, and a name that ends in .html asks for the page itself.
  const route = new FileRoute(new HttpSession(source, network), !source.review && !/\.html?$/i.test(name));
  let lastUrl: URL | undefined;
  return {
    hasCheapRanges: true,
    measureRoundTrip: async () => lastUrl && measureRoundTrip(network, lastUrl),
    get location() {
      return route.shortcut;
    },
    async open(request) {
      const way = route.usesShortcut ? 'shortcut' : 'link';
      let reply: FileReply | undefined;
      try {
        reply = await route.get(request);
        const response = await check(reply, request, source);
        route.confirm(reply);
        lastUrl = reply.url;
        return response;
      } catch (error) {
        if (error instanceof RetryableError) {
          // Asking again without the range would repeat a wrong password.
          const wantsPassword = error.remedy !== undefined && !error.mayBeExpiredLink;
          error.mayBeAboutRange = error.kind === 'denied' && !wantsPassword && REFUSAL_CODES.includes(error.code);
          if (error.kind !== 'busy' && !(error instanceof RangePastEndError)) route.avoid(way);
        }
        if (Number(reply?.headers['content-length']) < SHORT_PAGE) await reply?.body.finish();
        else reply?.body.close();
        throw error;
      }
    },
  };
};
