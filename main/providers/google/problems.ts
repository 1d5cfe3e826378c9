import { SluiceError } from '../../../common/errors.ts';

export const quotaExceeded = (): SluiceError =>
  new SluiceError(
    'quota-exceeded',
    "Google Drive's download quota for this file is exceeded. Try again in about 24 hours, or copy it to your own Drive and download the copy.",
  );

export const isPrivate = (): SluiceError =>
  new SluiceError(
    'private-file',
    'This is private on Google Drive. Sign in with an account that has access (in the app, or with "sluice login google"), or ask the owner to share it.',
  );

export const downloadDisabled = (): SluiceError =>
  new SluiceError(
    'download-disabled',
    'The owner has disabled downloading of this file. Ask them to allow it for viewers.',
  );

export const isMissing = (): SluiceError =>
  new SluiceError(
    'not-found',
    'This was not found on Google Drive. It may have been deleted; check the link with its owner.',
  );
