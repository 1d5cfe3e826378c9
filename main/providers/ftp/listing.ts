import { parseList } from 'basic-ftp/dist/parseList.js';
import { SluiceError } from '../../../common/errors.ts';
import { MiB } from '../../../common/limits.ts';
import { msg } from '../../../common/message.ts';
import { currentFolder, returnTo } from '../../net/ftp/folders.ts';
import type { FtpSession } from '../../net/ftp/session.ts';
import { startTransfer } from '../../net/ftp/transfer.ts';
import { RetryableError } from '../../net/retry/retryable-error.ts';
import type { ListedEntry } from '../file-server-tree.ts';

const MAX_LISTING_BYTES = 32 * MiB;
const SILENCE_MS = 30_000;
/** Best first. MLSD has a fixed format, and without `-a` most servers leave out names that start with a dot. */
const COMMANDS = [['MLSD'], ['LIST', '-a'], ['LIST']] as const;

async function readListing(session: FtpSession, url: URL, signal: AbortSignal): Promise<string> {
  let refusal: unknown;
  for (const [verb, path] of COMMANDS) {
    if (verb === 'MLSD' && session.traits.lacksMlsd) continue;
    try {
      const body = await startTransfer(session, { url, verb, path, signal, silenceMs: SILENCE_MS, onDone() {} });
      signal.addEventListener('abort', () => body.close(signal.reason));
      const bytes = await body.read(MAX_LISTING_BYTES).finally(() => body.close());
      if (bytes.length <= MAX_LISTING_BYTES) return bytes.toString('latin1');
      throw new SluiceError('limit-exceeded', msg`The folder's listing is longer than the limit of 32 MiB.`);
    } catch (error) {
      if (!(error instanceof RetryableError && error.kind === 'denied')) throw error;
      if (verb === 'MLSD' && error.code === 'bad-reply') session.traits.lacksMlsd = true;
      refusal = error;
    }
  }
  throw refusal;
}

function parse(listing: string, url: URL): ListedEntry[] {
  try {
    return parseList(listing).map(({ name, size, link, isDirectory, isSymbolicLink }) => ({
      name,
      size,
      target: link,
      type: isDirectory ? 'folder' : isSymbolicLink ? 'symlink' : 'file',
    }));
  } catch (cause) {
    throw new SluiceError('bad-reply', msg`${url.host} lists its folders in a format that Sluice cannot read.`, {
      cause,
    });
  }
}

/** A folder's entries. It is entered first, because servers take `*` and `[` in LIST's argument for a pattern. */
export async function listEntries(
  session: FtpSession,
  url: URL,
  path: string,
  signal: AbortSignal,
): Promise<ListedEntry[]> {
  const home = await currentFolder(session);
  if (path !== '') await session.require('CWD', path);
  const listing = await readListing(session, url, signal).catch((error: unknown) => {
    // Or the session would be used again from the wrong folder.
    session.control.close();
    throw error;
  });
  await returnTo(session, home);
  return parse(listing, url);
}
