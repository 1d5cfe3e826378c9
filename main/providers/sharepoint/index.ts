import { SluiceError } from '../../../common/errors.ts';
import { redirectTarget } from '../../engine/http/redirects.ts';
import type { Registration } from '../provider.ts';
import { isPage } from '../replies.ts';
import { singleFileProvider } from '../single-file.ts';

const SHARING_PATH = /^\/:([a-z]):\//;
const PERSONAL_HOST = /^(1drv\.ms|onedrive\.live\.com)$/;
const SIGN_IN_HOST = /^login\.(microsoftonline|live|microsoft)\.com$/;
const USE_A_BROWSER = 'Open the link in a browser and download from there.';

/** SharePoint and OneDrive for Business. The engine's cookie jar carries the cookie that the first redirect sets. */
export const sharepoint: Registration = {
  recognises: ({ hostname, pathname }) =>
    PERSONAL_HOST.test(hostname) || (hostname.endsWith('.sharepoint.com') && SHARING_PATH.test(pathname)),
  load: async () =>
    singleFileProvider({
      directLink(link) {
        if (PERSONAL_HOST.test(link.hostname)) {
          // The older /download links still give the file.
          if (link.pathname === '/download') return link;
          const cause = 'Personal OneDrive links cannot be fetched: Microsoft offers other programs no way to.';
          throw new SluiceError('unsupported', `${cause} ${USE_A_BROWSER}`);
        }
        if (SHARING_PATH.exec(link.pathname)?.[1] === 'f') {
          throw new SluiceError('unsupported', `SharePoint folders cannot be fetched, only files. ${USE_A_BROWSER}`);
        }
        const direct = new URL(link);
        direct.protocol = 'https:';
        direct.searchParams.set('download', '1');
        return direct;
      },
      check(reply) {
        if (SIGN_IN_HOST.test(redirectTarget(reply)?.hostname ?? '')) {
          throw new SluiceError(
            'access-denied',
            `This link needs a Microsoft sign-in, which Sluice does not have. ${USE_A_BROWSER}`,
          );
        }
        if (reply.status === 200 && isPage(reply)) {
          throw new SluiceError(
            'web-page',
            `Microsoft sent a page instead of the file. The link may have been removed, or need a password. ${USE_A_BROWSER}`,
          );
        }
      },
    }),
};
