import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import type { ByteRange } from '../../../common/downloads.ts';
import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { VerbatimUrl } from '../../../common/verbatim-url.ts';
import { loginError } from '../../net/http/login-error.ts';
import { HttpSession, type RoutedReply } from '../../net/http/session.ts';
import { errorOfStatus } from '../../net/http/status.ts';
import type { Network } from '../../net/network.ts';
import type { RetryTracker } from '../../net/retry/retry-tracker.ts';
import { RetryableError, rangesIgnored } from '../../net/retry/retryable-error.ts';
import { silenceLimitMs } from '../../net/retry/rules.ts';
import type { Source } from '../../net/source.ts';
import type { Engine } from '../engine.ts';
import type { SlotOwner } from '../limits/host-gate.ts';
import type { Throttle } from '../limits/throttle.ts';
import { extentOf } from '../transports/http/extent.ts';
import { tooLarge } from './errors.ts';
import type { Resource } from './playlists/playlist.ts';

/** What the steps of one video download share. */
export interface Context {
  engine: Engine;
  network: Network;
  owner: SlotOwner;
  throttle: Throttle;
  retries: RetryTracker;
}

/** A request's progress, for whoever watches it. */
export interface Meter {
  host?: string;
  /** Undefined while it waits for a connection. */
  startedAt?: number;
  isAnswered?: boolean;
  isGivingWay?: boolean;
  length?: number;
  received: number;
}

export interface Request {
  signal: AbortSignal;
  maxBytes: number;
  /** Counts tries. Each waits twice as long for a silent server. */
  tries?: number;
  meter?: Meter;
  onBytes?(bytes: number): void;
  /** It waits while another download's reader seeks. */
  givesWay?: boolean;
  /** The speed limits have already allowed its bytes. */
  isPaid?: boolean;
}

/** One range of a resource. */
export interface Piece {
  data: Buffer;
  /** Of the whole resource. */
  size: number;
  /** Ranges belong together only if this is the same. */
  version: string;
  setupMs: number;
}

export interface Fetched {
  data: Buffer;
  /** After redirects. */
  url: string;
  /** The server's time. */
  date: number;
}

/**
 * Fetches what one playlist names. Everything goes through the session of the playlist's own link, which sends
 * headers, cookies and logins only where a redirect from that link could take them.
 */
export class StreamClient {
  readonly #context: Context;
  readonly #source: Source;
  readonly #session: HttpSession;
  #setupMs: number | undefined;

  constructor(context: Context, source: Source) {
    if (!/^https?:/i.test(source.link))
      throw new SluiceError('unsupported', msg`A video stream must have an HTTP or HTTPS link.`);
    this.#context = context;
    this.#source = source;
    this.#session = new HttpSession(source, context.network);
  }

  /** One try. Without a resource, it gets the source itself. */
  get(resource: Resource | undefined, request: Request, fileSize?: number): Promise<Fetched> {
    return this.#ask(resource, request, async (reply) => {
      const extent = extentOf(reply.status, reply.headers);
      const [start, end] = resource?.range ?? [0, undefined];
      if (!extent || extent.start > start || (end === undefined && extent.end < (extent.size ?? 0)))
        throw rangesIgnored();
      if (fileSize !== undefined && (extent.size ?? fileSize) !== fileSize)
        throw new RetryableError('page', 'file-changed', msg`The server sent another version of the file.`);
      // A server without ranges sends the whole file, and what comes before the range is skipped.
      let data = await this.#read(reply, request, start - extent.start, (end ?? extent.end) - start);
      if (end === undefined && /gzip/i.test(reply.headers['content-encoding'] ?? '')) {
        data = await promisify(gunzip)(data, { maxOutputLength: request.maxBytes }).catch((error: unknown) => {
          throw error instanceof RangeError ? tooLarge(request.maxBytes) : endedEarly();
        });
      }
      return { data, url: reply.url.href, date: Date.parse(reply.headers.date ?? '') || Date.now() };
    });
  }

  /** One try. Undefined unless the server sends just that range, up to the resource's end, and names its version. */
  piece(url: string, range: ByteRange, request: Request): Promise<Piece | undefined> {
    return this.#ask({ url, range }, request, async (reply) => {
      const { status, headers, setupMs } = reply;
      const extent = extentOf(status, headers);
      const size = extent?.isRange && extent.size;
      const isExact = size && extent.start === range[0] && extent.end === Math.min(size, range[1]);
      const [etag, date] = [headers.etag, headers['last-modified']];
      // A date as recent as the reply may be the time of the request, and says nothing of the version.
      const isNamed =
        (etag && !etag.startsWith('W/')) || Date.parse(date ?? '') < Date.parse(headers.date ?? '') - 1000;
      if (!isExact || !isNamed || headers['content-encoding']) return undefined;
      const data = await this.#read(reply, { ...request, meter: undefined }, 0, extent.end - extent.start);
      return { data, size, version: JSON.stringify([size, etag, date]), setupMs };
    });
  }

  /** Undefined if the server gives no ranges. */
  sizeOf(url: string, signal: AbortSignal): Promise<number | undefined> {
    return this.#ask({ url, range: [0, 1] }, { signal, maxBytes: 1 }, async ({ status, headers }) => {
      const extent = extentOf(status, headers);
      return (extent?.isRange && extent.size) || undefined;
    });
  }

  async #ask<Value>(
    resource: Resource | undefined,
    request: Request,
    use: (reply: RoutedReply) => Promise<Value>,
  ): Promise<Value> {
    const { engine, owner } = this.#context;
    const { signal, tries = 0, meter = { received: 0 } } = request;
    const url = new VerbatimUrl(resource?.url ?? this.#source.link);
    const range = resource?.range;
    const gate = engine.gate(url);
    for (;;) {
      await this.#giveWay(request);
      const slot = gate.tryTake(owner) ?? (await gate.take(owner, signal));
      Object.assign(meter, { host: url.host, startedAt: engine.clock.now() });
      let reply: RoutedReply | undefined;
      try {
        reply = await this.#session.get({
          signal,
          url: resource && url,
          silenceMs: Math.min(
            engine.longestSilenceMs,
            silenceLimitMs(this.#setupMs, engine.longestSilenceMs) * 2 ** tries,
          ),
          headersFor: (): Record<string, string> => (range ? { range: `bytes=${range[0]}-${range[1] - 1}` } : {}),
        });
        if (reply.status === 401) throw loginError(reply);
        if (![200, 203, 206].includes(reply.status)) throw errorOfStatus(reply.status, reply.headers);
        gate.answered(slot);
        meter.isAnswered = true;
        this.#setupMs = reply.setupMs;
        const value = await use(reply);
        await reply.body.finish();
        return value;
      } catch (error) {
        // A 403 is more often an expired link than a connection too many, so it must not lower the host's limit.
        const mayBeLoad =
          error instanceof RetryableError && !signal.aborted && (error.kind !== 'forbidden' || tries > 0);
        // The gate has learned the host's limit, and holds the next try until there is room.
        if (!mayBeLoad || !gate.refused(slot, error)) throw error;
        meter.startedAt = undefined;
      } finally {
        reply?.body.close();
        gate.release(slot);
      }
    }
  }

  async #read({ body }: RoutedReply, request: Request, skip: number, length: number): Promise<Buffer> {
    const { throttle } = this.#context;
    const { signal, maxBytes, meter = { received: 0 }, onBytes } = request;
    const isKnown = Number.isFinite(length);
    if (isKnown && length > maxBytes) throw tooLarge(request.maxBytes);
    if (isKnown) meter.length = length;
    const chunks: Buffer[] = [];
    for (let offset = -skip; offset < length; ) {
      await this.#giveWay(request);
      const chunk = await body.next();
      if (!chunk && isKnown) throw endedEarly();
      if (!chunk) break;
      for (let owed = chunk.length; owed > 0 && throttle.isSet && !request.isPaid; signal.throwIfAborted()) {
        const granted = await throttle.grant(owed);
        owed -= granted;
      }
      if (offset + chunk.length > 0)
        chunks.push(chunk.subarray(Math.max(0, -offset), Math.min(chunk.length, length - offset)));
      offset += chunk.length;
      meter.received = Math.max(0, offset);
      onBytes?.(chunk.length);
      if (!isKnown && offset > maxBytes) throw tooLarge(request.maxBytes);
    }
    return Buffer.concat(chunks);
  }

  async #giveWay({ givesWay, signal, meter = { received: 0 } }: Request): Promise<void> {
    const { engine, owner } = this.#context;
    if (!givesWay || !engine.seekPriority.holds(owner)) return;
    const since = engine.clock.now();
    meter.isGivingWay = true;
    await engine.seekPriority.giveWay(owner, signal);
    signal.throwIfAborted();
    meter.isGivingWay = false;
    // The wait is not the server's slowness.
    if (meter.startedAt !== undefined) meter.startedAt += engine.clock.now() - since;
  }
}

const endedEarly = (): RetryableError =>
  new RetryableError('network', 'network', msg`The server ended its reply early.`);
