import type { Socket } from 'node:net';
import type { SFTPWrapper } from 'ssh2';
import { KiB } from '../../../common/limits.ts';
import { msg } from '../../../common/message.ts';
import { RetryableError, SilenceError } from '../retry/retryable-error.ts';
import type { Wait } from './handshake.ts';

/** SFTP's status codes. */
export const STATUS = { endOfFile: 1, noSuchFile: 2, permissionDenied: 3 };
/** Every server must take reads of this length. */
export const SAFE_READ_BYTES = 32 * KiB;

export type SftpRequest<Value> = (sftp: SFTPWrapper, done: (error?: Error | null, value?: Value) => void) => void;

/** The status with which the server refused a request, if that is what `error` stands for. */
export function statusOf(error: unknown): number | undefined {
  const code = ((error as Error).cause as { code?: unknown } | undefined)?.code;
  return typeof code === 'number' ? code : undefined;
}

/** One logged-in SSH connection with one SFTP channel. A connection each lets ranges use several TCP windows. */
export class SftpSession {
  readonly #socket: Socket;
  readonly #sftp: SFTPWrapper;
  readonly #host: string;
  /** What a new session would cost, and so how long this one is worth waiting for. */
  readonly #setupMs: number;
  readonly #pending = new Set<(error: unknown) => void>();
  #onDrained: (() => void) | undefined;
  #closedBy: unknown;

  constructor(socket: Socket, sftp: SFTPWrapper, host: string, setupMs: number) {
    this.#socket = socket;
    this.#sftp = sftp;
    this.#host = host;
    this.#setupMs = setupMs;
    const close = (): void => this.close();
    sftp.on('error', close).on('end', close).on('close', close);
    socket.on('close', close);
  }

  get isOpen(): boolean {
    return this.#closedBy === undefined;
  }

  /** ssh2 learns this from the server, and would split a longer read into requests that wait for each other. */
  get longestRead(): number {
    return (this.#sftp as { _maxReadLen?: number })._maxReadLen ?? SAFE_READ_BYTES;
  }

  /** An idle session must not keep the process running. */
  setIdle(isIdle: boolean): void {
    if (isIdle) this.#socket.unref();
    else this.#socket.ref();
  }

  /** Sends a request, without waiting for earlier ones. It has no time limit of its own. */
  send<Value>(request: SftpRequest<Value>): Promise<Value> {
    if (!this.isOpen) return Promise.reject(this.#closedBy);
    // Requests that are sent together leave in one write.
    if (!this.#socket.writableCorked) {
      this.#socket.cork();
      process.nextTick(() => this.#socket.uncork());
    }
    return new Promise((resolve, reject) => {
      this.#pending.add(reject);
      request(this.#sftp, (error, value) => {
        this.#pending.delete(reject);
        if (error) reject(this.#explain(error));
        else resolve(value as Value);
        if (this.#pending.size === 0) this.#onDrained?.();
      });
    });
  }

  /** Sends a request, and closes the session if the answer is too late or no longer wanted. */
  async ask<Value>(request: SftpRequest<Value>, { signal, silenceMs }: Wait): Promise<Value> {
    signal.throwIfAborted();
    const timer = setTimeout(
      () => this.close(new SilenceError(msg`${this.#host} did not answer.`, silenceMs)),
      silenceMs,
    );
    const onAbort = (): void => this.close(signal.reason);
    signal.addEventListener('abort', onAbort);
    try {
      return await this.send(request);
    } finally {
      clearTimeout(timer);
      signal.removeEventListener('abort', onAbort);
    }
  }

  /** Does not wait for the answer, which would cost a round trip and tell nothing. */
  closeHandle(handle: Buffer): void {
    this.send((sftp, done) => sftp.close(handle, done)).catch(() => {});
  }

  /** Waits for the requests that an earlier user left behind. A session that is slow with them is closed. */
  drain(): Promise<void> {
    if (this.#pending.size === 0) return Promise.resolve();
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.close(), this.#setupMs).unref();
      this.#onDrained = () => {
        clearTimeout(timer);
        this.#onDrained = undefined;
        resolve();
      };
    });
  }

  close(reason?: unknown): void {
    this.#closedBy ??= reason ?? this.#cut();
    this.#socket.destroy();
    for (const reject of this.#pending) reject(this.#closedBy);
    this.#pending.clear();
    this.#onDrained?.();
  }

  #cut(cause?: Error): RetryableError {
    return new RetryableError('network', 'network', msg`The connection to ${this.#host} was cut.`, 0, { cause });
  }

  #explain(cause: Error & { code?: unknown }): RetryableError {
    const host = this.#host;
    if (typeof cause.code !== 'number') return this.#cut(cause);
    if (cause.code === STATUS.noSuchFile)
      return new RetryableError('denied', 'not-found', msg`${host} has no such file or folder.`, 0, { cause });
    if (cause.code === STATUS.permissionDenied)
      return new RetryableError('denied', 'access-denied', msg`${host} does not let this user read it.`, 0, { cause });
    return new RetryableError('server', 'bad-reply', msg`${host} could not read it (SFTP status ${cause.code}).`, 0, {
      cause,
    });
  }
}
