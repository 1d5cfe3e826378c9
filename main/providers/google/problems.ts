import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';

export const quotaExceeded = (): SluiceError =>
  new SluiceError(
    'quota-exceeded',
    msg`Google Drive's download quota for this file is exceeded. Try again in about 24 hours, or copy it to your own Drive and download the copy.`,
  );

export const privateFile = (): SluiceError =>
  new SluiceError(
    'private-file',
    msg`This is private on Google Drive. Sign in with an account that has access (in the app, or with "sluice login google"), or ask the owner to share it.`,
  );

export const downloadDisabled = (): SluiceError =>
  new SluiceError(
    'download-disabled',
    msg`The owner has disabled downloading of this file. Ask them to allow it for viewers.`,
  );

export const missingFile = (): SluiceError =>
  new SluiceError(
    'not-found',
    msg`This was not found on Google Drive. It may have been deleted; check the link with its owner.`,
  );

export const noFileToDownload = (): SluiceError =>
  new SluiceError(
    'unsupported',
    msg`Google forms, sites and scripts have no file that can be downloaded. Open the link in a browser; for a form's responses, add the link of their spreadsheet.`,
  );

export const publishedPage = (): SluiceError =>
  new SluiceError(
    'unsupported',
    msg`This is a copy published to the web, not a file. Ask its owner for the sharing link.`,
  );

export const otherPage = (): SluiceError =>
  new SluiceError(
    'web-page',
    msg`This is a page of Google Drive or one of its editors, not a file. Open it in a browser, choose Share and Copy link on the file, and add that link.`,
  );
