import type { Readable } from 'node:stream';
import { KiB } from '../../common/limits.ts';
import { msg } from '../../common/message.ts';
import { RetryableError, SilenceError } from './retry/retryable-error.ts';

const READ_AHEAD = 256 * KiB;
/** How long a reply that has given every wanted byte may take to end, before its socket is given up. */
const END_GRACE_MS = 200;

/**
 * A reply's bytes, with back-pressure. Unlike a stream's iterator it hands over what arrived before a cut, and it
 * counts silence only while someone waits for bytes, so a speed limit or a slow disk never looks like a dead peer.
 */
export class Body {
  /** How many unread bytes are held before the connection is made to wait. */
  readAhead = READ_AHEAD;
  readonly #stream: Readable;
  readonly #silenceMs: number;
  readonly #chunks: Buffer[] = [];
  #buffered = 0;
  #ended = false;
  #error: unknown;
  #wake: (() => void) | undefined;
  #silence: NodeJS.Timeout | undefined;
  #onEnd: (() => void) | undefined;

  constructor(stream: Readable, silenceMs: number) {
    this.#silenceMs = silenceMs;
    this.#stream = stream;
    stream.on('data', (chunk: Buffer) => {
      this.#chunks.push(chunk);
      this.#buffered += chunk.length;
      if (this.#buffered > this.readAhead) stream.pause();
      this.#notify();
    });
    stream.once('end', () => {
      this.#ended = true;
      clearTimeout(this.#silence);
      this.#notify();
      this.#onEnd?.();
    });
  }

  /** Calls back once the last byte has left the network, which may be before it is read. */
  whenEnded(callback: () => void): void {
    if (this.#ended) callback();
    else this.#onEnd = callback;
  }

  /** The next chunk, or undefined at the end. */
  async next(): Promise<Buffer | undefined> {
    while (this.#chunks.length === 0) {
      if (this.#ended) return undefined;
      await this.#more();
    }
    const chunk = this.#chunks.shift() as Buffer;
    this.#buffered -= chunk.length;
    if (this.#buffered <= this.readAhead / 2) this.#stream.resume();
    return chunk;
  }

  /** All of it, if it has ended with exactly `length` bytes unread. */
  takeWhole(length: number): Buffer[] | undefined {
    if (!this.#ended || this.#buffered !== length) return undefined;
    this.#buffered = 0;
    return this.#chunks.splice(0);
  }

  /** At least the first `bytes`, unless the body is shorter, without using them up. */
  async peek(bytes: number): Promise<Buffer> {
    while (this.#buffered < bytes && !this.#ended && !(this.#error && this.#buffered > 0)) await this.#more();
    return this.#chunks.length === 1 ? (this.#chunks[0] as Buffer) : Buffer.concat(this.#chunks);
  }

  /** Reads to the end, or until more than `limit` bytes have come. */
  async read(limit: number): Promise<Buffer> {
    const chunks: Buffer[] = [];
    for (let length = 0; length <= limit; ) {
      const chunk = await this.next();
      if (!chunk) break;
      chunks.push(chunk);
      length += chunk.length;
    }
    return Buffer.concat(chunks);
  }

  /** Waits a moment for the end, so that the socket can carry the next request. */
  async finish(): Promise<void> {
    const grace = this.#ended ? undefined : setTimeout(() => this.close(), END_GRACE_MS);
    await this.read(READ_AHEAD).catch(() => {});
    clearTimeout(grace);
    this.close();
  }

  /** Closes the connection, but leaves what has arrived to be read. Returns how many bytes that is. */
  stopReceiving(): number {
    this.close();
    return this.#buffered;
  }

  close(reason?: unknown): void {
    if (this.#ended) return;
    this.#error ??= reason ?? new RetryableError('network', 'network', msg`The connection was closed.`);
    clearTimeout(this.#silence);
    this.#stream.destroy();
    this.#notify();
  }

  #more(): Promise<void> {
    if (this.#error) return Promise.reject(this.#error);
    this.#silence = this.#silence?.refresh() ?? setTimeout(() => this.#onSilence(), this.#silenceMs);
    return new Promise((resolve) => {
      this.#wake = resolve;
    });
  }

  #onSilence(): void {
    if (this.#wake) this.close(new SilenceError(msg`The server stopped sending.`, this.#silenceMs));
  }

  #notify(): void {
    const wake = this.#wake;
    this.#wake = undefined;
    wake?.();
  }
}
