import { type Message, type MessageValue, messageOf, msg } from './message.ts';

/** Stable codes. Programs match on them, so one may be added but never renamed. */
export type ErrorCode =
  | 'invalid-input'
  | 'limit-exceeded'
  | 'unauthorized'
  | 'forbidden'
  | 'too-many-attempts'
  | 'unknown-download'
  | 'wrong-state'
  | 'unsupported'
  | 'not-found'
  | 'access-denied'
  | 'http-error'
  | 'server-busy'
  | 'link-expired'
  | 'web-page'
  | 'quota-exceeded'
  | 'private-file'
  | 'download-disabled'
  | 'sign-in-needed'
  | 'sign-in-failed'
  | 'bad-redirect'
  | 'bad-reply'
  | 'network'
  | 'certificate'
  | 'proxy'
  | 'file-changed'
  | 'different-file'
  | 'checksum-mismatch'
  | 'missing-segments'
  | 'drm'
  | 'bad-archive'
  | 'password-needed'
  | 'disk-full'
  | 'folder-missing'
  | 'not-writable'
  | 'disk-error'
  | 'too-many-open-files'
  | 'in-use'
  | 'newer-format'
  | 'internal';

/** What the user can do in the window to mend a problem. */
export type Remedy =
  /** `site` is a scheme, host and port, such as `https://example.com`. */
  | { action: 'sign-in'; site: string }
  | { action: 'choose-certificate'; site: string }
  | { action: 'trust-host-key'; site: string; keyType: string; fingerprint: string }
  /** Run the video again with `allowsGaps`. */
  | { action: 'save-with-gaps'; missingSeconds: number; site?: undefined };

/** An error as it is stored, shown and sent. The message says what to do next and holds no secret. */
export interface Problem extends Message {
  code: ErrorCode;
  remedy?: Remedy;
}

export interface SluiceErrorOptions extends ErrorOptions {
  remedy?: Remedy;
}

export class SluiceError extends Error implements Problem {
  readonly code: ErrorCode;
  readonly key: string | undefined;
  readonly values?: MessageValue[];
  readonly remedy?: Remedy;

  constructor(code: ErrorCode, { message, key, values }: Message, options?: SluiceErrorOptions) {
    super(message, options);
    this.name = 'SluiceError';
    this.code = code;
    this.key = key;
    this.values = values;
    // An error that explains another keeps its remedy.
    this.remedy = options?.remedy ?? (options?.cause instanceof SluiceError ? options.cause.remedy : undefined);
  }
}

export function toProblem(error: unknown): Problem {
  if (error instanceof SluiceError)
    return { code: error.code, ...messageOf(error), ...(error.remedy && { remedy: error.remedy }) };
  const detail = error instanceof Error ? error.message : String(error);
  return { code: 'internal', ...msg`Something unexpected went wrong: ${detail}` };
}

/** A result that can cross IPC or HTTP, where a thrown error would lose its code. */
export type Outcome<Data> = { ok: true; data: Data } | { ok: false; error: Problem };

export async function toOutcome<Data>(work: () => Data | Promise<Data>): Promise<Outcome<Data>> {
  try {
    return { ok: true, data: await work() };
  } catch (error) {
    return { ok: false, error: toProblem(error) };
  }
}

export function unwrap<Data>(outcome: Outcome<Data>): Data {
  if (outcome.ok) return outcome.data;
  throw new SluiceError(outcome.error.code, outcome.error, { remedy: outcome.error.remedy });
}
