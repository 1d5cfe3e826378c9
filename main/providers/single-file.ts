import type { Reply } from '../engine/http/request.ts';
import type { Provider } from './provider.ts';

export interface SharingService {
  /** The address that gives the bytes in place of the preview. Throws if there is none. */
  directLink(link: URL): URL;
  /** Throws if the reply is the service's error or sign-in page, or leads there. */
  check(reply: Reply): void;
}

/** The provider for a service whose links each stand for one file, with no account and no listing. */
export const singleFileProvider = ({ directLink, check }: SharingService): Provider => ({
  async expand(link) {
    directLink(link);
    return { kind: 'file', link: link.href };
  },
  source: ({ link }) => ({
    link,
    address: () => ({ url: directLink(new URL(link)).href }),
    review: async (reply) => void check(reply),
  }),
});
