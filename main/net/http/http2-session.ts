import type { IncomingHttpHeaders } from 'node:http';
import { type ClientHttp2Session, type ClientHttp2Stream, connect, constants } from 'node:http2';
import { Readable } from 'node:stream';
import type { TLSSocket } from 'node:tls';
import { MAX_HEADER_BYTES, MiB, SMALL_FILE_BYTES } from '../../../common/limits.ts';

const SESSION_WINDOW = 64 * MiB;
/** Node's own bound, in megabytes, would refuse streams long before the window is full. */
const SESSION_MEMORY = 256;
/** A server that ends a session after fewer replies than this is better served by HTTP/1.1. */
const WORTHWHILE_REPLIES = 100;
/** A request that is given up after so long without an answer counts against the session. */
const UNANSWERED_MS = 5000;
/** Misdirected Request, Upgrade Required and HTTP Version Not Supported. */
const WRONG_PROTOCOL = new Set([421, 426, 505]);

/** As much of Node's `IncomingMessage` as got reads. */
export type Http2Response = Readable & { statusCode: number; headers: IncomingHttpHeaders; complete: boolean };

export interface SessionOptions {
  idleMs: number;
  /** After this long without a frame the server is pinged, and after as long again it counts as silent. */
  quietMs: number;
  /** The server's HTTP/2 is not to be relied on. */
  onBroken(reason: string): void;
}

/** A stream's body, which ends only if all of it came. Node also ends a stream that was reset or lost its session. */
function responseOf(stream: ClientHttp2Stream, headers: IncomingHttpHeaders, isWhole: () => boolean): Http2Response {
  const { ':status': status, ...fields } = headers;
  const body = new Readable({
    read: () => void stream.resume(),
    destroy(error, done) {
      if (!stream.closed) stream.close(constants.NGHTTP2_CANCEL);
      stream.destroy();
      done(error);
    },
  });
  const response = Object.assign(body, { statusCode: Number(status), headers: fields, complete: false });
  const end = (): void => {
    if (response.complete || body.destroyed) return;
    response.complete = isWhole();
    if (response.complete) body.push(null);
    // Later, so that got has begun to listen and has passed on the bytes that did come.
    else setImmediate(() => body.destroy(Object.assign(new Error('The stream was cut.'), { code: 'ECONNRESET' })));
  };
  stream.on('data', (chunk: Buffer) => body.push(chunk) || stream.pause());
  stream.once('end', end).once('close', end);
  return response.on('error', () => {});
}

/** One HTTP/2 connection, shared by many requests. */
export class Http2Session {
  readonly #session: ClientHttp2Session;
  readonly #options: SessionOptions;
  readonly #unanswered = new Set<ClientHttp2Stream>();
  readonly #idle: NodeJS.Timeout;
  #streams = 0;
  #replies = 0;
  #quietChecks = 0;
  /** The server has ended it in good order, as most do after some number of requests. */
  #isRetired = false;

  constructor(origin: string, socket: TLSSocket, options: SessionOptions) {
    this.#options = options;
    const session = connect(origin, {
      createConnection: () => socket,
      maxSessionMemory: SESSION_MEMORY,
      settings: { enablePush: false, initialWindowSize: SMALL_FILE_BYTES, maxHeaderListSize: MAX_HEADER_BYTES },
    });
    this.#session = session;
    const watch = setInterval(() => this.#checkSilence(), options.quietMs).unref();
    this.#idle = setTimeout(() => this.#streams === 0 && session.destroy(), options.idleMs).unref();
    session.once('connect', () => session.destroyed || session.setLocalWindowSize(SESSION_WINDOW));
    session.once('goaway', (code) => {
      this.#isRetired =
        code === constants.NGHTTP2_NO_ERROR && this.#replies + this.#unanswered.size >= WORTHWHILE_REPLIES;
    });
    // Each stream reports its own failure.
    session.on('error', () => {}).once('close', () => clearInterval(watch));
  }

  get isOpen(): boolean {
    return !this.#session.closed && !this.#session.destroyed;
  }

  /** Undefined if the request got no reply, and should be sent another way. */
  get(url: URL, headers: Record<string, string>, signal: AbortSignal): Promise<Http2Response | undefined> {
    let stream: ClientHttp2Stream;
    try {
      stream = this.#session.request({ ...headers, ':authority': url.host, ':path': url.pathname + url.search });
    } catch {
      // HTTP/2 forbids some headers that a user may give.
      return Promise.resolve(undefined);
    }
    const askedAt = performance.now();
    const cancel = (): void => stream.close(constants.NGHTTP2_CANCEL);
    const hasEnded = watchForEnd(stream);
    this.#streams++;
    this.#unanswered.add(stream);
    signal.addEventListener('abort', cancel);
    return new Promise((resolve) => {
      stream.on('error', () => {});
      stream.once('response', (fields) => {
        if (WRONG_PROTOCOL.has(fields[':status'] ?? 0)) return void stream.destroy();
        this.#unanswered.delete(stream);
        this.#replies++;
        this.#quietChecks = 0;
        const stated = fields['content-length'];
        let received = 0;
        stream.on('data', (chunk: Buffer) => {
          received += chunk.length;
          this.#quietChecks = 0;
        });
        const isWhole = (): boolean => {
          const hasAll = stated === undefined ? hasEnded() : received === Number(stated);
          if (!hasAll) this.#break('a reply was cut');
          return hasAll;
        };
        resolve(responseOf(stream, fields, isWhole));
      });
      stream.once('close', () => {
        signal.removeEventListener('abort', cancel);
        if (--this.#streams === 0) this.#idle.refresh();
        if (!this.#unanswered.delete(stream)) return;
        const isExcused = signal.aborted
          ? performance.now() - askedAt < UNANSWERED_MS
          : this.#isRetired && this.#replies > 0;
        if (!isExcused) this.#break('a request got no reply');
        resolve(undefined);
      });
    });
  }

  #checkSilence(): void {
    if (this.#unanswered.size === 0 || this.#session.destroyed) {
      this.#quietChecks = 0;
    } else if (++this.#quietChecks === 2 && this.isOpen) {
      this.#session.ping((error) => {
        if (!error) this.#quietChecks = 0;
      });
    } else if (this.#quietChecks > 2) {
      this.#break('the server is silent');
      // Replies under way are left to their downloads, which know whether the link can be asked again.
      for (const stream of this.#unanswered) stream.destroy();
    }
  }

  #break(reason: string): void {
    this.#options.onBroken(reason);
  }
}

/**
 * Whether the server marked the stream's end. A reset without an error code gives the same events, and differs only in
 * that the stream is closed before its end is pushed.
 */
function watchForEnd(stream: ClientHttp2Stream): () => boolean {
  const push = stream.push.bind(stream);
  let hasEnded = false;
  stream.push = (chunk: Buffer | null): boolean => {
    hasEnded ||= chunk === null && !stream.closed && !stream.destroyed;
    return push(chunk);
  };
  return () => hasEnded && stream.readableLength === 0;
}
