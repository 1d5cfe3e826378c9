import { decodeBytes } from '../../files/names/charsets.ts';
import { realFolder } from '../../net/ftp/folders.ts';
import { linkTo, pathIn } from '../../net/ftp/paths.ts';
import { SessionPool } from '../../net/ftp/pool.ts';
import type { FtpSession } from '../../net/ftp/session.ts';
import type { Network } from '../../net/network.ts';
import { plainSource } from '../../net/source.ts';
import { type FileServer, treeAt } from '../file-server-tree.ts';
import type { Provider, ProviderCall } from '../provider.ts';
import { listEntries } from './listing.ts';

const ANSWER_MS = 30_000;
const LISTING_MS = 5 * 60_000;

function serverAt(network: Network, url: URL): FileServer {
  function ask<Value>(
    call: ProviderCall,
    limitMs: number,
    work: (session: FtpSession, signal: AbortSignal) => Promise<Value>,
  ): Promise<Value> {
    return call.withRetries(async () => {
      const pool = await SessionPool.for(network, url);
      return pool.use(call.signal, limitMs, async (session, signal) => {
        const value = await work(session, signal);
        pool.release(session);
        return value;
      });
    });
  }
  return {
    realFolder: (call, path) => ask(call, ANSWER_MS, (session) => realFolder(session, path)),
    list: (call, path) => ask(call, LISTING_MS, (session, signal) => listEntries(session, url, path, signal)),
    linkTo: (path) => linkTo(url, path),
    readable: (name) => decodeBytes(Buffer.from(name, 'latin1')),
  };
}

export const ftpProvider = (network: Network): Provider => ({
  expand: (link, call) => treeAt(serverAt(network, link), link, pathIn(link), call),
  source: ({ link }) => plainSource(link),
  over: ftpProvider,
});
