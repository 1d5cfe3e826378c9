import { pageInsteadOfFile } from '../../../net/retry/retryable-error.ts';
import type { Source } from '../../../net/source.ts';
import { isPageInPlaceOfFile } from '../../replies.ts';
import { apiUrl, type DriveClient, type Keyed } from './client.ts';
import { apiError, reasonOf } from './errors.ts';

export interface ApiState extends Keyed {
  account: string;
  /** For a native document. The link has no size limit, where the API's export has one of 10 MB. */
  exportAs?: { mimeType: string; link?: string };
  /** In place of `exportAs`, where the link asks for a format, sheet or range of its own. */
  exportAddress?: string;
  acknowledgesAbuse?: boolean;
}

export function apiSource(link: string, state: ApiState, client: DriveClient): Source {
  const { id, exportAs, acknowledgesAbuse } = state;
  const path = `files/${encodeURIComponent(id)}`;
  let url = exportAs
    ? apiUrl(`${path}/export`, { mimeType: exportAs.mimeType })
    : apiUrl(path, { alt: 'media', supportsAllDrives: 'true', ...(acknowledgesAbuse && { acknowledgeAbuse: 'true' }) });
  return {
    link,
    isTrusted: true,
    address: () => client.address(url, state),
    async review(reply) {
      const next = await client.review(reply);
      if (next) return next;
      if (exportAs && isPageInPlaceOfFile(reply)) throw pageInsteadOfFile();
      // Without a token it came from an address that a redirect signed, and the engine renews those.
      if (reply.status < 400 || reply.status === 416 || !reply.requestHeaders.authorization) return undefined;
      const reason = await reasonOf(reply);
      if (reason !== 'exportSizeLimitExceeded' || !exportAs?.link || url.href === exportAs.link)
        throw apiError(reply, reason);
      url = new URL(exportAs.link);
      return 'again';
    },
  };
}
