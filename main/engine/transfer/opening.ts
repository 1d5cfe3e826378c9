import { extensionOf } from '../../../common/numbered-names.ts';
import { Fault, pageInsteadOfFile, rangesIgnored } from '../fault.ts';
import type { Endpoint } from '../http/endpoint.ts';
import { nameInUrl } from '../naming/choose-name.ts';
import { dispositionName } from '../naming/content-disposition.ts';
import { asksForPassword, contradictsName, looksLikeHtml, SNIFF_BYTES } from '../policy/pages.ts';
import type { Slot } from '../sharing/host-gate.ts';
import { type Answer, askFor, type KnownFile } from './ask.ts';
import type { Context } from './context.ts';
import { persist } from './persist.ts';

/** A reply that starts at the file's first byte. */
export interface Opening extends Answer {
  slot: Slot;
  head: Buffer;
  resumable: boolean;
}

export interface Expectation {
  name?: string;
  known?: KnownFile;
  /** Asks for no range, from a server whose ranges have proved useless. */
  isPlain: boolean;
}

async function isUnexpectedPage({ endpoint, reply, identity }: Answer, head: Buffer, name?: string): Promise<boolean> {
  if (endpoint.source.isTrusted || !looksLikeHtml(head) || dispositionName(reply.headers['content-disposition']))
    return false;
  const link = new URL(endpoint.source.link);
  if (name !== undefined && extensionOf(name)) return contradictsName(name, identity.type);
  const isElsewhere = reply.url.pathname !== link.pathname;
  return (isElsewhere && asksForPassword(head)) || contradictsName(nameInUrl(link), identity.type);
}

/** The first request. It is the download itself, because HEAD may be refused and a link may work only once. */
export async function openFile(context: Context, { name, known, isPlain }: Expectation): Promise<Opening> {
  const { patience, signal } = context;
  let rangesFail = isPlain;
  let failures = 0;

  async function from(endpoint: Endpoint, slot: Slot, start: 0 | undefined): Promise<Omit<Opening, 'slot'>> {
    const answer = await askFor(endpoint, { start, signal, headersTimeoutMs: patience.headersTimeoutMs }, known);
    const { reply, extent } = answer;
    slot.gate.answered(slot);
    try {
      if (extent.start > 0 || (start === undefined && extent.end < (extent.size ?? 0))) throw rangesIgnored();
      const head = extent.size === 0 ? Buffer.alloc(0) : await reply.body.peek(SNIFF_BYTES);
      if (await isUnexpectedPage(answer, head, name)) throw pageInsteadOfFile();
      const offersRanges = !rangesFail && extent.size !== null && /bytes/i.test(reply.headers['accept-ranges'] ?? '');
      return { ...answer, head, resumable: extent.isRange || offersRanges };
    } catch (error) {
      reply.body.close();
      throw error;
    }
  }

  const { value, slot } = await persist(context, async (endpoint, slot) => {
    try {
      // Some servers refuse a range with a status that does not say so.
      return await from(endpoint, slot, rangesFail || failures % 3 === 2 ? undefined : 0);
    } catch (error) {
      if (error instanceof Fault && (error.kind === 'forbidden' || error.kind === 'server')) failures++;
      if (!(error instanceof Fault) || error.kind !== 'no-ranges' || rangesFail) throw error;
      rangesFail = true;
      return from(endpoint, slot, undefined);
    }
  });
  return { ...value, slot };
}
