import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import type { Registration } from '../provider.ts';
import { singleFileProvider } from '../single-file.ts';
import { directLink, isMicrosoftHost, USE_A_BROWSER } from './links.ts';

const SIGN_IN_HOST =
  /^login\.((partner\.)?microsoftonline\.(com|us|de|cn)|(live|microsoft)\.com|windows\.net|chinacloudapi\.cn)$/;

function checkRedirect({ hostname }: URL): void {
  if (!SIGN_IN_HOST.test(hostname)) return;
  throw new SluiceError(
    'access-denied',
    msg`This link needs a Microsoft sign-in, which Sluice does not have. ${USE_A_BROWSER}`,
  );
}

const pageError = (isKnownLink: boolean): SluiceError =>
  new SluiceError(
    'web-page',
    isKnownLink
      ? msg`Microsoft sent a page instead of the file. The link may have been removed, or need a password. ${USE_A_BROWSER}`
      : msg`This is a page of SharePoint or OneDrive, not a file. Open it in a browser, share the file with anyone, and add that link.`,
  );

/** SharePoint and OneDrive for Business. The engine's cookie jar carries the cookie that the first redirect sets. */
export const sharepoint: Registration = {
  recognises: ({ hostname }) => isMicrosoftHost(hostname),
  load: async () => singleFileProvider({ directLink, pageError, checkRedirect }),
};
