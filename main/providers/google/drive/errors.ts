import { SluiceError } from '../../../../common/errors.ts';
import { msg } from '../../../../common/message.ts';
import type { Reply } from '../../../net/http/request.ts';
import { errorOfStatus, retryAfterMs } from '../../../net/http/status.ts';
import { RetryableError } from '../../../net/retry/retryable-error.ts';
import { textOf } from '../../replies.ts';
import { downloadDisabled, missingFile, privateFile, quotaExceeded } from '../problems.ts';

export async function reasonOf(reply: Reply): Promise<string> {
  const text = await textOf(reply);
  try {
    return String(JSON.parse(text).error.errors[0].reason);
  } catch {
    return '';
  }
}

/** What an error reply of the Drive API means. */
export function apiError({ status, headers }: Reply, reason: string): SluiceError {
  switch (reason) {
    case 'rateLimitExceeded':
    case 'userRateLimitExceeded':
      return new RetryableError(
        'busy',
        'server-busy',
        msg`Google Drive asks Sluice to slow down.`,
        retryAfterMs(headers),
      );
    case 'downloadQuotaExceeded':
      return quotaExceeded();
    case 'dailyLimitExceeded':
      return new SluiceError(
        'quota-exceeded',
        msg`Your Google OAuth client's daily quota is used up. Try again tomorrow.`,
      );
    case 'cannotDownloadFile':
    case 'cannotExportFile':
      return downloadDisabled();
    case 'cannotDownloadAbusiveFile':
      return new SluiceError(
        'access-denied',
        msg`Google has flagged this file as malware or spam. If it is yours and you accept the risk, add acknowledgeAbuse=true to its link.`,
      );
    case 'accessNotConfigured':
      return new SluiceError(
        'access-denied',
        msg`The Google Drive API is not enabled for your OAuth client. Enable it in the client's Google Cloud project.`,
      );
    case 'domainPolicy':
      return new SluiceError(
        'access-denied',
        msg`The organisation's policy keeps other programs out of its Drive. Ask its administrator.`,
      );
    case 'insufficientFilePermissions':
    case 'appNotAuthorizedToFile':
      return privateFile();
    default:
      return status === 404 ? missingFile() : errorOfStatus(status, headers);
  }
}
