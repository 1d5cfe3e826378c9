import { type ErrorCode, SluiceError } from '../../common/errors.ts';

export type FaultKind =
  /** No connection, or one that broke. */
  | 'network'
  | 'silent'
  /** The server asks for patience: 429, 503, or a provider's rate limit. */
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
export class Fault extends SluiceError {
  readonly kind: FaultKind;
  readonly retryAfterMs: number;

  constructor(kind: FaultKind, code: ErrorCode, message: string, retryAfterMs = 0) {
    super(code, message);
    this.kind = kind;
    this.retryAfterMs = retryAfterMs;
  }

  /** The server answered, and its answer was no. */
  get isRefusal(): boolean {
    return this.kind === 'forbidden' || this.kind === 'denied' || this.kind === 'page';
  }
}

export const rangesIgnored = (): Fault =>
  new Fault('no-ranges', 'bad-reply', 'The server did not send the part of the file that was asked for.');

export const otherVersion = (): Fault =>
  new Fault('other-version', 'file-changed', 'The server sent another version of the file.');

export const pageInsteadOfFile = (): Fault =>
  new Fault('page', 'web-page', 'The server sent a web page instead of the file.');

/** The server has sent nothing for `silentMs`. */
export class Silence extends Fault {
  readonly silentMs: number;

  constructor(message: string, silentMs: number) {
    super('silent', 'network', message);
    this.silentMs = silentMs;
  }
}

/** The range starts past the file's end, which is how the end of a file of unstated size shows. */
export class RangePastEnd extends Fault {
  readonly size: number | null;

  constructor(size: number | null) {
    super('no-ranges', 'bad-reply', rangesIgnored().message);
    this.size = size;
  }
}
