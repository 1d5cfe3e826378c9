import type { SluiceErrorOptions } from '../../../common/errors.ts';
import { type ErrorCode, SluiceError } from '../../../common/errors.ts';
import { type Message, msg } from '../../../common/message.ts';

export type FailureKind =
  /** No connection, or one that broke. */
  | 'network'
  | 'silent'
  /** The server asks for retries: 429, 503, or a provider's rate limit. */
  | 'busy'
  | 'server'
  /** A 403 means "too many connections" as often as it means "not for you". */
  | 'forbidden'
  | 'denied'
  /** A page where the file should be. */
  | 'page'
  | 'no-ranges'
  | 'other-version';

/** An error that another try may mend. Any other error ends the download. */
export class RetryableError extends SluiceError {
  readonly kind: FailureKind;
  readonly retryAfterMs: number;
  /** The server may have refused the range, and not the file. */
  mayBeAboutRange = false;
  /** The server wants a sign-in but names no way to give a password, as it does when a link's token has expired. */
  mayBeExpiredLink = false;

  constructor(kind: FailureKind, code: ErrorCode, message: Message, retryAfterMs = 0, options?: SluiceErrorOptions) {
    super(code, message, options);
    this.kind = kind;
    this.retryAfterMs = retryAfterMs;
  }

  /** The server answered, and its answer was no. */
  get isRefusal(): boolean {
    return this.kind === 'forbidden' || this.kind === 'denied' || this.kind === 'page';
  }
}

export const rangesIgnored = (): RetryableError =>
  new RetryableError('no-ranges', 'bad-reply', msg`The server did not send the part of the file that was asked for.`);

export const otherVersion = (): RetryableError =>
  new RetryableError('other-version', 'file-changed', msg`The server sent another version of the file.`);

export const pageInsteadOfFile = (): RetryableError =>
  new RetryableError('page', 'web-page', msg`The server sent a web page instead of the file.`);

/** The server has sent nothing for `silentMs`. */
export class SilenceError extends RetryableError {
  readonly silentMs: number;

  constructor(message: Message, silentMs: number) {
    super('silent', 'network', message);
    this.silentMs = silentMs;
  }
}

/** The range starts past the file's end, which is how the end of a file of unstated size shows. */
export class RangePastEndError extends RetryableError {
  readonly size: number | null;

  constructor(size: number | null) {
    super('no-ranges', 'bad-reply', rangesIgnored());
    this.size = size;
  }
}
