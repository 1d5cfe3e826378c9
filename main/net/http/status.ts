import { type IncomingHttpHeaders, STATUS_CODES } from 'node:http';
import { msg } from '../../../common/message.ts';
import { RetryableError } from '../retry/retryable-error.ts';

/** Dates are measured against the server's own clock, which may be far from ours. */
export function retryAfterMs(headers: IncomingHttpHeaders): number {
  const value = headers['retry-after']?.trim() ?? '';
  if (/^\d+(\.\d+)?$/.test(value)) return Number(value) * 1000;
  const wait = Date.parse(value) - (Date.parse(headers.date ?? '') || Date.now());
  return Math.max(0, wait || 0);
}

/** What a status that does not bring the file means. */
export function errorOfStatus(status: number, headers: IncomingHttpHeaders): RetryableError {
  const label = `HTTP ${status} ${STATUS_CODES[status] ?? ''}`.trim();
  const wait = retryAfterMs(headers);
  if (status === 429 || status === 503 || status === 509) {
    return new RetryableError('busy', 'server-busy', msg`The server is busy (${label}).`, wait);
  }
  if (status >= 500 || status === 408 || status === 425 || status === 202) {
    return new RetryableError('server', 'http-error', msg`The server could not send the file (${label}).`, wait);
  }
  if (status === 404 || status === 410) {
    return new RetryableError('denied', 'not-found', msg`The file was not found on the server (${label}).`);
  }
  if (status === 401) {
    return new RetryableError(
      'denied',
      'access-denied',
      msg`The server wants a valid user name and password (${label}).`,
    );
  }
  if (status === 403)
    return new RetryableError('forbidden', 'access-denied', msg`The server refused access (${label}).`, wait);
  return new RetryableError('denied', 'http-error', msg`The server did not send the file (${label}).`);
}

/** Statuses with which servers turn down a Range header that they do not support. */
export const mayRefuseRange = (status: number): boolean => [400, 405, 406, 412, 416, 501].includes(status);
