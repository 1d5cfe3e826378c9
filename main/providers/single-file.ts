import { redirectTarget } from '../net/http/redirects.ts';
import type { Reply } from '../net/http/request.ts';
import type { Provider, RemoteFile } from './provider.ts';
import { isPageInPlaceOfFile } from './replies.ts';

export interface SharingService {
  /**
   * The address that gives the bytes in place of the preview. Throws if the link is known to have none.
   * Returns nothing for a link that it does not know, which is then tried as it is.
   */
  directLink(link: URL): URL | undefined;
  /** Why a link gave a page, and what to do instead. */
  pageError(isKnownLink: boolean): Error;
  /** Throws if a redirect leads to the service's sign-in page. */
  checkRedirect?(target: URL): void;
}

/** A link that is asked for as it is. It is stored unsealed, and these services take no password in a link. */
export function fileAt(link: URL): RemoteFile {
  return { kind: 'file', link: link.origin + link.pathname + link.search + link.hash };
}

/** The provider for a service whose links each stand for one file, with no account and no listing. */
export const singleFileProvider = ({ directLink, pageError, checkRedirect }: SharingService): Provider => ({
  async expand(link) {
    directLink(link);
    return fileAt(link);
  },
  source({ link }) {
    const direct = directLink(new URL(link));
    async function review(reply: Reply): Promise<URL | undefined> {
      if (isPageInPlaceOfFile(reply)) throw pageError(direct !== undefined);
      const target = redirectTarget(reply);
      if (!target) return undefined;
      checkRedirect?.(target);
      // An unknown link, such as one from an email, may lead to the preview of a file.
      return direct ? undefined : directLink(target);
    }
    return { link, address: () => ({ url: direct?.href ?? link }), review };
  },
});
