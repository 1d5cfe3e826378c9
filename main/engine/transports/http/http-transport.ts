import type { Ask, Endpoint, RoutedReply } from '../../../net/http/session.ts';
import { errorOfStatus, mayRefuseRange } from '../../../net/http/status.ts';
import {
  pageInsteadOfFile,
  RangePastEndError,
  RetryableError,
  rangesIgnored,
} from '../../../net/retry/retryable-error.ts';
import { type FileIdentity, identityOf } from '../../file/version/compare.ts';
import { type Extent, extentOf, sizeInRefusal } from './extent.ts';
import { replacesKnownFile, SNIFF_BYTES } from './pages.ts';

/** A reply that brings bytes of a file. Whether it is the right file is for the caller to judge. */
export interface CheckedResponse {
  endpoint: Endpoint;
  reply: RoutedReply;
  extent: Extent;
  identity: FileIdentity;
}

export interface KnownFile {
  identity: FileIdentity;
  resumable: boolean;
}

async function judge(
  endpoint: Endpoint,
  reply: RoutedReply,
  ask: Ask,
  known: KnownFile | undefined,
): Promise<CheckedResponse> {
  const { status, headers } = reply;
  const extent = extentOf(status, headers, known?.identity.size);
  if (!extent) {
    if (status === 416 && ask.start) throw new RangePastEndError(sizeInRefusal(headers));
    const isAboutRange = status === 200 || status === 206 || (ask.start !== undefined && mayRefuseRange(status));
    throw isAboutRange ? rangesIgnored() : errorOfStatus(status, headers);
  }
  const identity = identityOf(headers, extent, reply.digests);
  // Some servers send the headers at once and then take their time, so a reply begins with its first byte.
  const headersAt = performance.now();
  if (extent.size !== 0) await reply.body.peek(1);
  reply.setupMs += performance.now() - headersAt;
  if (known && (identity.size === null || identity.size !== known.identity.size)) {
    const lostRanges = ask.start !== undefined && known.resumable && status === 200;
    const head = extent.start === 0 && extent.size !== 0 ? await reply.body.peek(SNIFF_BYTES) : Buffer.alloc(0);
    if (replacesKnownFile(known.identity, identity, head, lostRanges)) throw pageInsteadOfFile();
  }
  return { endpoint, reply, extent, identity };
}

/** Makes one request. Throws a `RetryableError` unless the reply says which bytes it holds and is no page. */
export async function askFor(endpoint: Endpoint, ask: Ask, known?: KnownFile): Promise<CheckedResponse> {
  const route = endpoint.usesShortcut ? 'shortcut' : 'link';
  let reply: RoutedReply | undefined;
  try {
    reply = await endpoint.get(ask);
    const answer = await judge(endpoint, reply, ask, known);
    endpoint.confirm(reply);
    return answer;
  } catch (error) {
    if (error instanceof RetryableError && error.kind !== 'busy' && !(error instanceof RangePastEndError))
      endpoint.avoid(route);
    // A short error page is read to its end, which saves the next request a handshake.
    if (Number(reply?.headers['content-length']) < 16_384) await reply?.body.finish();
    else reply?.body.close();
    throw error;
  }
}

/** A whole reply with no length or another encoding may be an error page, or packed on the fly. It shows no change. */
export const isIncomparable = ({ extent, identity }: CheckedResponse, known: FileIdentity): boolean =>
  !extent.isRange && extent.size !== 0 && (extent.size === null || identity.encoding !== known.encoding);
