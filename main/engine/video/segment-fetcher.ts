import { createDecipheriv } from 'node:crypto';
import type { SluiceError } from '../../../common/errors.ts';
import { MiB } from '../../../common/limits.ts';
import { msg } from '../../../common/message.ts';
import { RetryableError } from '../../net/retry/retryable-error.ts';
import { backoffMs } from '../../net/retry/rules.ts';
import { withRetries } from '../../net/retry/with-retries.ts';
import { damagedSegment } from './errors.ts';
import { MAX_SEGMENT_BYTES } from './limits.ts';
import type { Resource } from './playlists/playlist.ts';
import { SegmentHedger } from './segment-hedger.ts';
import { SegmentPacer } from './segment-pacer.ts';
import type { Context, Request, StreamClient } from './stream-client.ts';

const KEY_BYTES = 16;
const TRIES_WHEN_REFUSED = 4;
const TRIES_WHEN_BROKEN = 7;
const MOST_KEPT_KEYS = 256;

export interface Wanted {
  /** Asked before each try, because links are renewed. */
  locate(): { client: StreamClient; resource: Resource & { fileSize?: number } };
  isWhole(data: Buffer): boolean;
  /** Its absence needs no confirming. */
  isOptional?: boolean;
}

/** Reads the playlist again, unless that was done after `since`. */
export type Renew = (since: number) => Promise<void>;

/** Gets one segment whole: with retries, fresh links, a second request if it is slow, and decryption. */
export class SegmentFetcher {
  readonly hedger: SegmentHedger;
  /** A recording has none, and gives way to nothing: what it does not fetch in time is gone. */
  readonly pacer: SegmentPacer | undefined;
  /** Bytes from the network in this run. */
  fetched = 0;
  readonly #context: Context;
  readonly #renew: Renew;
  readonly #keys = new Map<string, Promise<Buffer>>();

  constructor(context: Context, renew: Renew, isLive: boolean) {
    const { engine, owner, throttle } = context;
    this.#context = context;
    this.#renew = renew;
    this.pacer = isLive ? undefined : new SegmentPacer(context);
    this.hedger = new SegmentHedger(
      context,
      () => throttle.isHolding || this.pacer?.isActive || (!isLive && engine.seekPriority.holds(owner)),
    );
  }

  /** Returns the server's last error if this segment cannot be had. Throws if the whole download cannot go on. */
  async fetch(wanted: Wanted, signal: AbortSignal): Promise<Buffer | SluiceError> {
    const { engine, retries } = this.#context;
    let [tries, failures, askedAt] = [0, 0, 0];
    let isAnswered = false;
    let mayBeExpired = false;

    const attempt = async (): Promise<Buffer> => {
      if (mayBeExpired) await this.#renew(askedAt);
      askedAt = engine.clock.now();
      isAnswered = false;
      const { client, resource } = wanted.locate();
      const key = resource.key && (await this.#key(client, resource.key.url, signal));
      const data = await this.hedger.run(signal, (signal, meter) =>
        this.#get(client, resource, {
          signal,
          tries,
          meter,
          maxBytes: MAX_SEGMENT_BYTES,
          onBytes: this.#count,
        }).finally(() => {
          isAnswered ||= meter.isAnswered === true;
        }),
      );
      const plain = key && resource.key ? decrypt(data, key, resource.key.iv) : data;
      if (plain && wanted.isWhole(plain)) return plain;
      if (resource.key) this.#keys.delete(resource.key.url);
      throw damagedSegment();
    };

    let lastError: RetryableError | undefined;
    const failed = (failure: RetryableError): number => {
      tries++;
      // An outage or a busy server is waited out. An answer that stays wrong fails this segment alone.
      const isWrong = failure.isRefusal || failure.kind === 'no-ranges';
      const isAboutSegment = isWrong || failure.kind === 'server' || (failure.kind === 'network' && isAnswered);
      const most = wanted.isOptional ? 1 : isWrong ? TRIES_WHEN_REFUSED : TRIES_WHEN_BROKEN;
      if (isAboutSegment && ++failures >= most) {
        lastError = failure;
        throw failure;
      }
      // If the whole server is failing, reading the playlist waits until it is back.
      mayBeExpired = isWrong || (isAboutSegment && failures >= 3);
      if (!isAboutSegment) retries.failed(failure);
      return Math.max(failure.retryAfterMs, backoffMs(tries, 3000));
    };

    try {
      const data = await withRetries(attempt, { failed }, { clock: engine.clock, signal });
      retries.hasWorked = true;
      return data;
    } catch (error) {
      if (lastError) return lastError;
      throw error;
    }
  }

  async #get(client: StreamClient, resource: Resource & { fileSize?: number }, request: Request): Promise<Buffer> {
    if (this.pacer) return this.pacer.get(client, resource, { ...request, givesWay: true });
    return (await client.get(resource, request, resource.fileSize)).data;
  }

  readonly #count = (bytes: number): void => {
    this.fetched += bytes;
    this.#context.retries.progressed();
  };

  #key(client: StreamClient, url: string, signal: AbortSignal): Promise<Buffer> {
    const known = this.#keys.get(url);
    if (known) return known;
    const load = async (): Promise<Buffer> => {
      const key = url.startsWith('data:')
        ? Buffer.from(url.slice(url.indexOf(',') + 1), 'base64')
        : (await client.get({ url }, { signal, maxBytes: MiB })).data;
      if (key.length === KEY_BYTES) return key;
      throw new RetryableError('page', 'bad-reply', msg`The server did not send the video's key.`);
    };
    if (this.#keys.size >= MOST_KEPT_KEYS) this.#keys.clear();
    const loading = load();
    this.#keys.set(url, loading);
    loading.catch(() => this.#keys.delete(url));
    return loading;
  }
}

/** Undefined if the data is cut short or the key is wrong. */
function decrypt(data: Buffer, key: Buffer, iv: string): Buffer | undefined {
  try {
    const decipher = createDecipheriv('aes-128-cbc', key, Buffer.from(iv, 'hex'));
    return Buffer.concat([decipher.update(data), decipher.final()]);
  } catch {
    return undefined;
  }
}
