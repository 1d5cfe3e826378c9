import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { RetryableError } from '../../net/retry/retryable-error.ts';
import type { Registration } from '../provider.ts';
import { singleFileProvider } from '../single-file.ts';

const HOST = /^((www|m|dl|dl-web|paper|replay|capture)\.)?dropbox\.com$/;
const SHARING_HOST = /^(www\.)?dropbox\.com$/;
const SHARING_PATH = /^(\/e)?\/(s|sh|scl\/f[io])\//;
const TRANSFER_PATH = /^\/(t|transfer)\//;

function directLink(link: URL): URL | undefined {
  if (!SHARING_HOST.test(link.hostname)) return undefined;
  if (TRANSFER_PATH.test(link.pathname)) {
    throw new SluiceError(
      'unsupported',
      msg`Dropbox Transfer links cannot be fetched. Open the link in a browser and download from there.`,
    );
  }
  if (!SHARING_PATH.test(link.pathname)) return undefined;
  const direct = new URL(link);
  direct.protocol = 'https:';
  direct.searchParams.delete('raw');
  direct.searchParams.set('dl', '1');
  return direct;
}

function pageError(isKnownLink: boolean): SluiceError {
  if (!isKnownLink) {
    return new SluiceError(
      'web-page',
      msg`This is a page of Dropbox, not a file. Open it in a browser, choose Share and Copy link on the file, and add that link.`,
    );
  }
  const causes = msg`The link has been deleted or disabled, or needs a password; open it in a browser to see which.`;
  return new RetryableError('denied', 'link-expired', msg`Dropbox sent a page instead of the file. ${causes}`);
}

/** A folder link gives a ZIP of the folder. */
export const dropbox: Registration = {
  recognises: ({ hostname }) => HOST.test(hostname),
  load: async () => singleFileProvider({ directLink, pageError }),
};
