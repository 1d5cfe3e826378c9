import type { Socket } from 'node:net';
import { SluiceError } from '../../../common/errors.ts';
import { KiB } from '../../../common/limits.ts';
import { msg } from '../../../common/message.ts';
import { RetryableError } from '../retry/retryable-error.ts';
import { trace } from '../trace.ts';
import { fitsInCommand } from './paths.ts';
import type { FtpReply } from './replies.ts';

const MAX_UNREAD = 256 * KiB;
/** Routers forget a connection that is silent through a long transfer. */
const KEEP_ALIVE_MS = 30_000;

/** FTP's control connection: one command at a time, and its reply. */
export class Control {
  readonly #host: string;
  #socket: Socket;
  #unread = '';
  #error: unknown;
  #wake: (() => void) | undefined;

  constructor(socket: Socket, host: string) {
    this.#host = host;
    this.#socket = socket.setKeepAlive(true, KEEP_ALIVE_MS);
    this.#listen();
  }

  get socket(): Socket {
    return this.#socket;
  }

  /** Open, and the server has said nothing unasked, such as that it is closing. */
  get isReady(): boolean {
    return this.#error === undefined && this.#unread === '';
  }

  /** Moves to TLS. What came before the handshake is dropped, as anyone on the way could have written it. */
  async upgrade(secure: (socket: Socket) => Promise<Socket>): Promise<void> {
    this.#socket.removeAllListeners('data').off('close', this.#lost).off('error', this.#lost);
    this.#unread = '';
    this.#socket = await secure(this.#socket.on('error', () => {}));
    this.#listen();
  }

  async send(verb: string, argument?: string): Promise<FtpReply> {
    const line = argument === undefined ? verb : `${verb} ${argument}`;
    if (!fitsInCommand(line))
      throw new SluiceError('invalid-input', msg`An FTP name or login cannot hold a line break.`);
    this.#socket.write(`${line}\r\n`, 'latin1');
    const reply = await this.read();
    trace(() => `FTP ${this.#host} ${verb === 'REST' ? line : verb} -> ${reply.code}`);
    return reply;
  }

  async read(): Promise<FtpReply> {
    for (;;) {
      const reply = this.#takeReply();
      if (reply) return reply;
      if (this.#error !== undefined) throw this.#error;
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
  }

  close(reason?: unknown): void {
    this.#error ??= reason ?? new RetryableError('network', 'network', msg`The connection to ${this.#host} was cut.`);
    this.#socket.destroy();
    this.#wake?.();
  }

  readonly #lost = (): void => this.close();

  #listen(): void {
    this.#socket.on('error', this.#lost).on('close', this.#lost);
    this.#socket.on('data', (chunk: Buffer) => {
      this.#unread += chunk.toString('latin1');
      if (this.#unread.length > MAX_UNREAD || !/^\s*(\d{3}|\d{0,2}$)/.test(this.#unread)) {
        this.#unread = '';
        this.close(
          new SluiceError('bad-reply', msg`${this.#host} sent a reply that is not FTP. Check the link's port.`),
        );
      }
      this.#wake?.();
    });
  }

  /** A reply ends with the first line that has its code and no hyphen. */
  #takeReply(): FtpReply | undefined {
    const code = /^\s*(\d{3})/.exec(this.#unread)?.[1];
    const last = code && new RegExp(`(?:^|\\n)${code}(?: ([^\\n]*)|\\r)?\\n`).exec(this.#unread);
    if (!last) return undefined;
    this.#unread = this.#unread.slice(last.index + last[0].length).trimStart();
    return { code: Number(code), text: (last[1] ?? '').replace(/\r$/, '') };
  }
}
