import { FALLBACK_NAME, nameInUrl } from '../../../files/names/name-in-url.ts';
import { realFolder } from '../../../net/ftp/folders.ts';
import { pathIn, withoutTypeCode } from '../../../net/ftp/paths.ts';
import { SessionPool } from '../../../net/ftp/pool.ts';
import { dateIn } from '../../../net/ftp/replies.ts';
import type { FtpSession } from '../../../net/ftp/session.ts';
import { startTransfer } from '../../../net/ftp/transfer.ts';
import { RangePastEndError, rangesIgnored } from '../../../net/retry/retryable-error.ts';
import { refuseFolder } from '../refuse-folder.ts';
import type { FileIdentity, TransportFactory } from '../transport.ts';

/** Size and date are all that FTP tells of a version. Either may be missing. */
async function identityOf(session: FtpSession, path: string): Promise<FileIdentity> {
  const { code, text } = await session.attempt('SIZE', path);
  const size = code === 213 && /^\s*\d{1,15}\s*$/.test(text) ? Number(text) : null;
  const modified = dateIn(await session.attempt('MDTM', path));
  return { size, modified, etag: null, lastModifiedIsRequestTime: false, encoding: '', type: '', digests: [] };
}

/** Some servers give a folder the size of its own entry. */
const mayBeFolder = (size: number | null): boolean => size === null || size === 0 || size === 4096;

export const ftpTransport: TransportFactory = (source, network) => ({
  async open({ start, signal: stop, silenceMs, first }) {
    const url = new URL((await source.address(stop)).url);
    url.pathname = withoutTypeCode(url.pathname);
    const path = pathIn(url);
    const offset = start ?? 0;
    const pool = await SessionPool.for(network, url);
    const startedAt = performance.now();
    const opened = await pool.use(stop, silenceMs, async (session, signal) => {
      const identity = await identityOf(session, path);
      const { size } = identity;
      if (first && mayBeFolder(size) && (await realFolder(session, path)) !== undefined) return pool.release(session);
      if (offset > 0 && size === null) throw rangesIgnored();
      if (offset > 0 && size !== null && offset >= size) throw new RangePastEndError(size);
      const { traits } = session;
      traits.canResume ??= offset > 0 ? undefined : (await session.attempt('REST', '0')).code === 350;
      const abort = (): void => body.close(stop.reason);
      const body = await startTransfer(session, {
        url,
        verb: 'RETR',
        path,
        offset,
        signal,
        silenceMs,
        length: size === null ? undefined : size - offset,
        onDone(closing) {
          stop.removeEventListener('abort', abort);
          pool.release(session, closing);
        },
      });
      stop.addEventListener('abort', abort);
      if (stop.aborted) abort();
      const offersRanges = size !== null && (offset > 0 || traits.canResume === true);
      return { identity, body, offersRanges };
    });
    if (!opened) return refuseFolder(url, source);
    const { size } = opened.identity;
    return {
      ...opened,
      // The server sends to the end of the file, so a connection can take on the next range without asking again.
      extent: {
        start: offset,
        end: size ?? Number.POSITIVE_INFINITY,
        size,
        isRange: start !== undefined && opened.offersRanges,
      },
      setupMs: performance.now() - startedAt,
      hasLength: size !== null,
      suggestName: async () => nameInUrl(url) || FALLBACK_NAME,
    };
  },
});
