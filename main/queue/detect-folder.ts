import { SluiceError } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';
import { mediaType } from '../net/http/media-type.ts';
import type { Reply } from '../net/http/request.ts';
import type { Network } from '../net/network.ts';
import type { Source } from '../net/source.ts';
import type { ProviderCall, RemoteFolder } from '../providers/provider.ts';
import { FOLDER_REFUSALS, LISTING_HEAD_BYTES, looksLikeListing } from '../providers/web-folder/sniff.ts';
import { PlanAgain } from './plan-again.ts';
import type { DownloadRecord } from './record.ts';

/** Records whose first reply may be a folder's, with the link that gave it. */
const suspected = new WeakMap<DownloadRecord, string>();

async function mayBeFolder({ status, headers, url, body }: Reply): Promise<boolean> {
  if (status >= 300) return FOLDER_REFUSALS.includes(status);
  if (headers['content-disposition']) return false;
  const type = mediaType(headers);
  if (url.pathname.endsWith('/') || headers.dav || /directory/.test(type)) return true;
  if (!/html|xml/.test(type)) return false;
  const head = (await body.peek(LISTING_HEAD_BYTES)).toString('utf8', 0, LISTING_HEAD_BYTES);
  return looksLikeListing(head) || /This is the WebDAV interface/.test(head);
}

/**
 * For a web link that was added as a folder: the folder, or else the source for a file. A link that does not look like
 * a folder's is first asked for as a file, because it may work only once.
 */
export async function detectFolder(
  record: DownloadRecord,
  source: Source,
  network: Network,
  call: ProviderCall,
): Promise<RemoteFolder | Source> {
  const { link } = source;
  const { protocol, pathname, searchParams } = new URL(link);
  if (!record.recursive || record.hasPart || record.task === 'video' || !/^https?:$/.test(protocol)) return source;
  if (suspected.get(record) === link || record.isGroup || pathname.endsWith('/') || searchParams.has('prefix')) {
    const { openWebFolder } = await import('../providers/web-folder/index.ts');
    const within = record.listed?.bounds ? new URL(record.listed.bounds) : undefined;
    const folder = await openWebFolder(source, network, call, { isAsked: true, within });
    if (folder || !record.isGroup) return folder ?? source;
    throw new SluiceError('bad-reply', msg`The link no longer gives a folder's listing. Check it, then retry.`);
  }
  return {
    ...source,
    async intercept(send) {
      const reply = await send();
      if (record.hasPart || !(await mayBeFolder(reply))) return reply;
      reply.body.close();
      suspected.set(record, link);
      throw new PlanAgain();
    },
  };
}
