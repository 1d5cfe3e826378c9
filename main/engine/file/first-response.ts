import { extensionOf } from '../../../common/numbered-names.ts';
import { hedged } from '../../net/retry/hedge.ts';
import { pageInsteadOfFile, RetryableError, rangesIgnored } from '../../net/retry/retryable-error.ts';
import { silenceLimitMs } from '../../net/retry/rules.ts';
import type { Slot } from '../limits/host-gate.ts';
import { nameInUrl } from '../transports/http/choose-name.ts';
import { dispositionName } from '../transports/http/content-disposition.ts';
import { askFor, type CheckedResponse, type KnownFile } from '../transports/http/http-transport.ts';
import { asksForPassword, contradictsName, looksLikeHtml, mayBeNotice, SNIFF_BYTES } from '../transports/http/pages.ts';
import { type Context, noteSlowAnswer, type Target } from './context.ts';
import { persist } from './with-connection.ts';

/** A reply that starts at the file's first byte. */
export interface FirstResponse extends CheckedResponse {
  slot: Slot;
  head: Buffer;
  resumable: boolean;
  /** No range was asked for. */
  wasPlain: boolean;
  /** It came only after the server had failed. */
  wasRetried: boolean;
}

export interface Expectation {
  name?: string;
  known?: KnownFile;
  /** Asks for no range, from a server whose ranges have proved useless. */
  isPlain: boolean;
}

async function isUnexpectedPage(
  { endpoint, reply, identity }: CheckedResponse,
  head: Buffer,
  name?: string,
): Promise<boolean> {
  if (endpoint.source.isTrusted || !looksLikeHtml(head) || dispositionName(reply.headers['content-disposition']))
    return false;
  const link = new URL(endpoint.source.link);
  if (name !== undefined && extensionOf(name)) return contradictsName(name, identity.type);
  const isElsewhere = reply.url.pathname !== link.pathname;
  return (isElsewhere && asksForPassword(head)) || contradictsName(nameInUrl(link), identity.type);
}

/** Whether a server may have refused the Range header, and not the file. */
const mayMeanRange = ({ kind, code }: RetryableError): boolean =>
  kind === 'no-ranges' ||
  (kind === 'denied' && (code === 'not-found' || code === 'http-error' || code === 'access-denied'));

/** The first request. It is the download itself, because HEAD may be refused and a link may work only once. */
export async function openFile(
  context: Context,
  target: Target,
  { name, known, isPlain }: Expectation,
): Promise<FirstResponse> {
  const { endpoint, policy } = target;
  let hasGivenRange = false;
  let tries = 0;

  async function ask(
    start: 0 | undefined,
    signal: AbortSignal,
    isSpare: boolean,
  ): Promise<CheckedResponse & { head: Buffer }> {
    const answer = await askFor(endpoint, { start, signal, silenceMs: policy.longestSilenceMs }, known);
    const { reply, extent, identity } = answer;
    try {
      hasGivenRange ||= extent.isRange && extent.size === null;
      // A range with no total may stop short of the end, so the size is left to a request without one.
      const isPartial = extent.isRange && (extent.size === null || (start === undefined && extent.end < extent.size));
      if (extent.start > 0 || isPartial) throw rangesIgnored();
      const head = extent.size === 0 ? Buffer.alloc(0) : await reply.body.peek(SNIFF_BYTES);
      const maySayLinkIsUsed = isSpare && !extent.isRange && mayBeNotice(identity, head);
      if (maySayLinkIsUsed || (await isUnexpectedPage(answer, head, name))) throw pageInsteadOfFile();
      return { ...answer, head };
    } catch (error) {
      reply.body.close();
      throw error;
    }
  }

  async function from(slot: Slot, start: 0 | undefined): Promise<Omit<FirstResponse, 'slot'>> {
    const answer = await hedged((signal, isSpare) => ask(start, signal, isSpare), {
      signal: context.signal,
      afterMs: silenceLimitMs(endpoint.setupMs, policy.longestSilenceMs),
      onSlow: () => noteSlowAnswer(context, endpoint),
      discard: ({ reply }) => reply.body.close(),
    });
    slot.gate.answered(slot);
    const { reply, extent } = answer;
    const offersRanges = !isPlain && extent.size !== null && /bytes/i.test(reply.headers['accept-ranges'] ?? '');
    const resumable = extent.isRange || offersRanges || hasGivenRange;
    return { ...answer, resumable, wasPlain: start === undefined, wasRetried: tries > 1 };
  }

  const { value, slot } = await persist(context, target, async (slot) => {
    // Some servers refuse a range with a status that asks for retries, or by closing the connection.
    if (++tries % 3 === 0 || isPlain) return from(slot, undefined);
    try {
      return await from(slot, 0);
    } catch (error) {
      if (!(error instanceof RetryableError) || !mayMeanRange(error)) throw error;
      return from(slot, undefined);
    }
  });
  return { ...value, slot };
}
