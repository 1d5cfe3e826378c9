import type { ByteRange } from '../../../common/downloads.ts';
import { KiB, MiB } from '../../../common/limits.ts';
import { RetryableError } from '../../net/retry/retryable-error.ts';
import { serverKey } from '../../net/server-key.ts';
import { tooLarge } from './errors.ts';
import type { Resource } from './playlists/playlist.ts';
import type { Context, Piece, Request, StreamClient } from './stream-client.ts';

/** A request's bytes come as fast as the link allows, so this is also the longest queue that one can build. */
const PIECE_MS = 100;
const LEAST_PIECE = 16 * KiB;
const LARGEST_PIECE = 8 * MiB;
const MOST_TESTS = 3;

type Wanted = Resource & { fileSize?: number };

/**
 * Keeps a video to the automatic limit. A whole segment would fill the link for seconds, so each is asked for in
 * small ranges, once the limit has allowed their bytes. The delays of their answers steer that limit.
 */
export class SegmentPacer {
  readonly #context: Context;
  /** Whether the server's segments can be put together from ranges. */
  #ranges: 'untested' | 'testing' | 'usable' | 'unusable' = 'untested';
  #tests = 0;
  #lastPayment: Promise<unknown> = Promise.resolve();
  /** Bytes that the limit has allowed, and that a segment's last range did not need. */
  #credit = 0;

  constructor(context: Context) {
    this.#context = context;
  }

  get isActive(): boolean {
    return this.#context.engine.autoLimit.isOn && this.#ranges === 'usable';
  }

  /** One try. Later tries ask for the whole segment, so that pacing can never be why one is missing. */
  async get(client: StreamClient, resource: Wanted, request: Request): Promise<Buffer> {
    const { engine, throttle } = this.#context;
    throttle.isPaced = this.isActive;
    const paced = this.isActive && !request.tries ? await this.#inPieces(client, resource, request) : undefined;
    if (paced) return paced;
    const { data } = await client.get(resource, request, resource.fileSize);
    if (engine.autoLimit.isOn && this.#ranges === 'untested') await this.#test(client, resource, request);
    return data;
  }

  /** On a segment that has already arrived, because a link may work only once. */
  async #test(client: StreamClient, { url }: Wanted, { signal }: Request): Promise<void> {
    this.#ranges = 'testing';
    try {
      this.#ranges = (await client.piece(url, [0, 1], { signal, maxBytes: 1 })) ? 'usable' : 'unusable';
    } catch (error) {
      const mayPass = error instanceof RetryableError && !error.isRefusal;
      this.#ranges = mayPass && ++this.#tests < MOST_TESTS ? 'untested' : 'unusable';
    }
  }

  /** Undefined if the ranges cannot be trusted to be of one version. */
  async #inPieces(client: StreamClient, resource: Wanted, request: Request): Promise<Buffer | undefined> {
    const { autoLimit, clock } = this.#context.engine;
    const { url, range, fileSize } = resource;
    const start = range?.[0] ?? 0;
    let end = range?.[1] ?? Number.POSITIVE_INFINITY;
    const pieces: Piece[] = [];
    const onBytes = (bytes: number): void => {
      autoLimit.delivered(bytes, clock.now());
      request.onBytes?.(bytes);
    };
    for (let at = start; at < end; ) {
      const paid = await this.#pay(end - at, request.signal);
      const asked: ByteRange = [at, at + paid];
      const piece = await client.piece(url, asked, { ...request, onBytes, isPaid: true });
      if (!piece || piece.version !== (pieces[0] ?? piece).version || piece.size !== (fileSize ?? piece.size)) {
        this.#ranges = 'unusable';
        return undefined;
      }
      autoLimit.answered(serverKey(new URL(url)), piece.setupMs, clock.now());
      this.#credit += paid - piece.data.length;
      if (!range) end = piece.size;
      if (end - start > request.maxBytes) throw tooLarge(request.maxBytes);
      pieces.push(piece);
      at += piece.data.length;
      if (request.meter) Object.assign(request.meter, { length: end - start, received: at - start });
    }
    return Buffer.concat(pieces.map(({ data }) => data));
  }

  /** Returns how many bytes to ask for. One range is paid for at a time, or all would fall due together. */
  #pay(left: number, signal: AbortSignal): Promise<number> {
    const { throttle } = this.#context;
    const payment = this.#lastPayment.then(async () => {
      const wanted = Math.ceil(Math.max(LEAST_PIECE, (throttle.rate * PIECE_MS) / 1000));
      const bytes = Math.min(left, wanted, LARGEST_PIECE);
      while (this.#credit < bytes) {
        signal.throwIfAborted();
        const granted = await throttle.grant(bytes - this.#credit);
        this.#credit += granted;
      }
      this.#credit -= bytes;
      return bytes;
    });
    this.#lastPayment = payment.catch(() => {});
    return payment;
  }
}
