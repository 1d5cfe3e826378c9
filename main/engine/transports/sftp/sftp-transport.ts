import type { Stats } from 'ssh2';
import { SluiceError } from '../../../../common/errors.ts';
import { msg } from '../../../../common/message.ts';
import { FALLBACK_NAME, nameInUrl } from '../../../files/names/name-in-url.ts';
import { Body } from '../../../net/body.ts';
import { otherVersion, RangePastEndError, SilenceError } from '../../../net/retry/retryable-error.ts';
import type { Wait } from '../../../net/sftp/handshake.ts';
import { remotePath } from '../../../net/sftp/paths.ts';
import { type SftpRequest, type SftpSession, statusOf } from '../../../net/sftp/session.ts';
import { poolFor } from '../../../net/sftp/session-pool.ts';
import { trace, traced } from '../../../net/trace.ts';
import { refuseFolder } from '../refuse-folder.ts';
import type { TransportFactory } from '../transport.ts';
import { type OpenFile, readRange } from './read-range.ts';

/** The open file's size and date. Asking by name could describe another that has just taken its place. */
async function describe(session: SftpSession, handle: Buffer, path: string, wait: Wait) {
  let stat: SftpRequest<Stats> = (sftp, done) => sftp.fstat(handle, done);
  const stats = await session.ask(stat, wait).catch((error: unknown) => {
    if (statusOf(error) === undefined) throw error;
    // Some servers answer only by name.
    stat = (sftp, done) => sftp.stat(path, done);
    return session.ask(stat, wait);
  });
  // Files such as those in /proc claim to be empty.
  const hidesSize =
    stats.size === 0 &&
    (await session.ask<number>((sftp, done) => sftp.read(handle, Buffer.alloc(1), 0, 1, 0, done), wait)) > 0;
  const isUnchanged = async (): Promise<boolean> => {
    const { size, mtime } = await session.send(stat);
    return size === stats.size && mtime === stats.mtime;
  };
  if (hidesSize && (await session.ask(stat, wait)).size !== 0) throw otherVersion();
  if (hidesSize || !Number.isSafeInteger(stats.size))
    throw new SluiceError('unsupported', msg`The server does not tell the size of that file, so it cannot be checked.`);
  return { size: stats.size, modified: stats.mtime ? stats.mtime * 1000 : null, isUnchanged };
}

/** Calls `release` once, when the body has ended or is closed. */
function bodyOf(file: OpenFile, start: number, end: number, { signal, silenceMs }: Wait, release: () => void): Body {
  const stream = readRange(file, start, end);
  const onAbort = (): void => body.close(signal.reason);
  let isReleased = false;
  function releaseOnce(): void {
    if (isReleased) return;
    isReleased = true;
    signal.removeEventListener('abort', onAbort);
    release();
  }
  // Before the engine hears of the end, so that its next request finds this session free.
  stream.once('end', releaseOnce);
  const body = new (class extends Body {
    override close(reason?: unknown): void {
      if (reason instanceof SilenceError && !isReleased) file.session.close(reason);
      super.close(reason);
      releaseOnce();
    }
  })(stream, silenceMs);
  stream.on('error', (error) => body.close(error));
  signal.addEventListener('abort', onAbort);
  if (signal.aborted) onAbort();
  return body;
}

export const sftpTransport: TransportFactory = (source, network) => ({
  async open(request) {
    const began = performance.now();
    const { start = 0, end = Number.POSITIVE_INFINITY, signal } = request;
    const url = new URL((await source.address(signal)).url);
    const path = remotePath(url);
    const pool = await poolFor(network, url, source.isForClient);
    const session = await pool.take(request);
    let handle: Buffer | undefined;
    const release = (): void => {
      if (handle) session.closeHandle(handle);
      pool.giveBack(session);
    };
    try {
      trace(() => `Reading ${traced(url)} from byte ${start}.`);
      // Asked in the same round trip, because some servers will open a folder and some will not.
      const [opened, named] = await Promise.allSettled([
        session.ask<Buffer>((sftp, done) => sftp.open(path, 'r', done), request),
        request.first && session.ask<Stats>((sftp, done) => sftp.stat(path, done), request),
      ]);
      if (opened.status === 'fulfilled') handle = opened.value;
      if (named.status === 'fulfilled' && named.value?.isDirectory()) refuseFolder(url, source);
      if (!handle) throw (opened as PromiseRejectedResult).reason;
      const { size, modified, isUnchanged } = await describe(session, handle, path, request);
      if (start > 0 && start >= size)
        throw request.known?.identity.size === size ? new RangePastEndError(size) : otherVersion();
      const extent = { start, end: Math.min(end, size), size, isRange: true };
      return {
        extent,
        identity: { size, modified, etag: null, lastModifiedIsRequestTime: false, encoding: '', type: '', digests: [] },
        body: bodyOf({ session, handle, isUnchanged }, start, extent.end, request, release),
        setupMs: performance.now() - began,
        offersRanges: true,
        hasLength: true,
        suggestName: async () => nameInUrl(url) || FALLBACK_NAME,
      };
    } catch (error) {
      release();
      throw error;
    }
  },
});
