import { KiB, MAX_HEADER_BYTES } from '../../../common/limits.ts';
import { MalformedReply, normalizeHead, parseStatusLine, type StatusLine } from './reply-head.ts';

const LF = 0x0a;
const MAX_CHUNK_LINE = 16 * KiB;
/** Enough of a first line to tell whether it is a status line. */
const STATUS_PREFIX = 64;
const CHUNK_SIZE = /^[ \t]*0*([\da-f]{1,13})(?:[ \t;]|$)/i;

type State = 'status' | 'headers' | 'body' | 'chunk-size' | 'chunk' | 'chunk-end' | 'trailers' | 'done';

export interface ReplySink {
  write(bytes: Buffer): void;
  /** Something had to be corrected, so whatever follows on this connection cannot be trusted. */
  onMalformed(): void;
}

/**
 * Turns one reply, as sloppy as curl and Chromium allow, into one that Node's strict parser takes.
 * A body's bytes are counted, never read or copied, and a cut body stays cut.
 */
export class ReplyNormalizer {
  readonly #sink: ReplySink;
  #state: State = 'status';
  #status: StatusLine | undefined;
  #headers: string[] = [];
  /** The start of a line whose end has not come. */
  #partial = '';
  /** What the head or trailers, or else the current chunk line, may still take up. */
  #allowance = MAX_HEADER_BYTES;
  /** Of the body or the current chunk. */
  #remaining = 0;

  constructor(sink: ReplySink) {
    this.#sink = sink;
  }

  /** Keeps no reference to `bytes`. Throws `MalformedReply`. */
  write(bytes: Buffer): void {
    // What needs no change goes on in one piece, however many chunks it holds.
    let unsent = 0;
    let at = 0;
    const flush = (end: number): void => {
      if (end > unsent) this.#sink.write(end - unsent === bytes.length ? bytes : bytes.subarray(unsent, end));
    };
    while (at < bytes.length && this.#state !== 'done') {
      if (this.#state === 'body' || this.#state === 'chunk') {
        const length = Math.min(this.#remaining, bytes.length - at);
        at += length;
        this.#remaining -= length;
        if (this.#remaining === 0) this.#state = this.#state === 'body' ? 'done' : 'chunk-end';
        continue;
      }
      const end = bytes.indexOf(LF, at) + 1 || bytes.length;
      this.#allowance -= end - at;
      if (this.#allowance < 0) throw new MalformedReply(this.#isInHead ? 'HPE_HEADER_OVERFLOW' : 'HPE_INVALID');
      const text = bytes.toString('latin1', at, end);
      const replacement = this.#take(text);
      if (replacement !== text) {
        flush(at);
        unsent = end;
        if (replacement) this.#sink.write(Buffer.from(replacement, 'latin1'));
      }
      at = end;
    }
    if (at < bytes.length) this.#sink.onMalformed();
    flush(at);
  }

  /** The peer closed. A last blank line may be missing where no byte of a file can be. */
  end(): void {
    const isBodiless = this.#state === 'headers' && !this.#partial && (this.#status?.status ?? 0) >= 300;
    if (!isBodiless && this.#state !== 'trailers') return;
    this.#partial = '';
    this.write(Buffer.from('\n'));
  }

  get #isInHead(): boolean {
    return this.#state === 'status' || this.#state === 'headers';
  }

  /** Takes a line or a part of one, and returns what goes on in its place. */
  #take(text: string): string {
    const raw = this.#partial + text;
    if (!text.endsWith('\n')) {
      // Another protocol may never send a line break.
      if (this.#state === 'status' && raw.length >= STATUS_PREFIX && this.#partial.length < STATUS_PREFIX) {
        if (raw.trim()) parseStatusLine(raw);
      }
      this.#partial = raw;
      return '';
    }
    this.#partial = '';
    let end = raw.length - 1;
    while (raw[end - 1] === '\r') end--;
    if (raw.length - end !== 2) this.#sink.onMalformed();
    const line = raw.slice(0, end);
    return this.#isInHead ? this.#headLine(line) : this.#chunkLine(line);
  }

  #headLine(line: string): string {
    if (!this.#status) {
      if (line.trim()) [this.#status, this.#state] = [parseStatusLine(line), 'headers'];
      if (!this.#status || this.#status.isMalformed) this.#sink.onMalformed();
      return '';
    }
    if (line) {
      this.#headers.push(line);
      return '';
    }
    if (this.#status.status === 101) throw new MalformedReply();
    if (this.#status.status < 200) {
      [this.#status, this.#headers, this.#state] = [undefined, [], 'status'];
      return '';
    }
    const { text, framing, isMalformed } = normalizeHead(this.#status, this.#headers);
    if (isMalformed) this.#sink.onMalformed();
    this.#headers = [];
    this.#allowance = MAX_CHUNK_LINE;
    if (framing === 'chunked') this.#state = 'chunk-size';
    else [this.#remaining, this.#state] = [framing === 'close' ? Infinity : framing, framing ? 'body' : 'done'];
    return text;
  }

  #chunkLine(line: string): string {
    if (this.#state === 'trailers') {
      if (line) return '';
      this.#state = 'done';
      return '\r\n';
    }
    this.#allowance = MAX_CHUNK_LINE;
    if (this.#state === 'chunk-end') {
      // Anything here, even a blank, may be the file's own bytes after a size that was too small.
      if (line) throw new MalformedReply();
      this.#state = 'chunk-size';
      return '\r\n';
    }
    const digits = CHUNK_SIZE.exec(line)?.[1];
    if (!digits) throw new MalformedReply();
    if (digits !== line && !/^[\da-f]+(;|$)/i.test(line)) this.#sink.onMalformed();
    this.#remaining = Number.parseInt(digits, 16);
    if (this.#remaining > 0) this.#state = 'chunk';
    else [this.#state, this.#allowance] = ['trailers', MAX_HEADER_BYTES];
    return `${digits}\r\n`;
  }
}
