import { SluiceError } from '../../../../common/errors.ts';
import { msg } from '../../../../common/message.ts';
import type { Reply } from '../../../net/http/request.ts';
import { pageInsteadOfFile } from '../../../net/retry/retryable-error.ts';
import type { Source } from '../../../net/source.ts';
import type { ProviderContext } from '../../provider.ts';
import { isPage, textOf } from '../../replies.ts';
import { exportAddress } from '../exports.ts';
import { type DriveLink, isDocument, withKey } from '../links.ts';
import { routed } from '../origin.ts';
import { missingFile, noFileToDownload, privateFile } from '../problems.ts';
import { readPage } from './pages.ts';
import { checkQueryResult } from './query-result.ts';
import { discover, nextHop } from './visit.ts';

const MOST_CONFIRMATIONS = 3;

export async function publicAddress(link: DriveLink, context: ProviderContext): Promise<string> {
  const { kind, id } = link;
  if (kind === 'no-file') throw noFileToDownload();
  if (isDocument(kind)) return exportAddress(link, kind, await context.googleExport());
  return withKey('https://drive.usercontent.google.com/download', link, { id, export: 'download', confirm: 't' }).href;
}

/** A file that anyone with the link may download. */
export function publicSource(
  userLink: string,
  link: DriveLink,
  firstAddress: string,
  context: ProviderContext,
): Source {
  let address = firstAddress;
  let mayBeDocument = link.kind === 'file';
  let hasWorked = false;
  /** How many warnings were confirmed on the way to each address. */
  const confirmations = new WeakMap<URL, number>();

  function goTo(target: URL, from: Reply, confirms: 0 | 1): URL {
    const count = (confirmations.get(from.url) ?? 0) + confirms;
    if (count > MOST_CONFIRMATIONS) {
      throw new SluiceError(
        'web-page',
        msg`Google Drive keeps asking to confirm the download. Try again later, or sign in.`,
      );
    }
    confirmations.set(target, count);
    return target;
  }

  async function review(reply: Reply, signal: AbortSignal): Promise<URL | 'again' | undefined> {
    const { status } = reply;
    const hop = await nextHop(reply);
    if (hop) return goTo(hop, reply, 0);
    // A download address answers 500 for a native document.
    if (status === 500 && mayBeDocument && !hasWorked) {
      address = await publicAddress(await discover(context.network, link, signal), context);
      mayBeDocument = false;
      return 'again';
    }
    const found = isPage(reply) ? readPage(await textOf(reply), status, reply.url) : undefined;
    if (found instanceof URL) return goTo(routed(found), reply, 1);
    if (found && (status < 429 || found.code === 'quota-exceeded')) throw found;
    if (status < 300 && isPage(reply)) throw pageInsteadOfFile();
    await checkQueryResult(reply);
    // Later refusals are of an expired address or of one connection too many, which the engine handles.
    if (!hasWorked && (status === 401 || status === 403)) throw privateFile();
    if (!hasWorked && status === 404) throw missingFile();
    hasWorked ||= status < 300;
    confirmations.delete(reply.url);
    return undefined;
  }

  return { link: userLink, address: () => ({ url: routed(address).href }), review };
}
