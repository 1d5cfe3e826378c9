import { posix } from 'node:path';
import { SluiceError } from '../../../common/errors.ts';
import { decodeBytes } from '../../files/names/charsets.ts';
import { realFolder } from '../../net/ftp/folders.ts';
import { linkTo, pathIn } from '../../net/ftp/paths.ts';
import { SessionPool } from '../../net/ftp/pool.ts';
import type { FtpSession } from '../../net/ftp/session.ts';
import type { Network } from '../../net/network.ts';
import { plainSource } from '../../net/source.ts';
import type { Provider, ProviderCall, RemoteEntry, RemoteFolder } from '../provider.ts';
import { type ListedEntry, listEntries } from './listing.ts';

const ANSWER_MS = 30_000;
const LISTING_MS = 5 * 60_000;

const readable = (name: string): string => decodeBytes(Buffer.from(name, 'latin1'));
const withSlash = (path: string): string => (path === '' || path.endsWith('/') ? path : `${path}/`);

/** The folders below one link. Its entries' links hold no login: the queue gives them the folder's. */
class FtpTree {
  readonly #network: Network;
  readonly #url: URL;

  constructor(network: Network, url: URL) {
    this.#network = network;
    this.#url = url;
  }

  async top(call: ProviderCall): Promise<RemoteFolder> {
    const path = pathIn(this.#url);
    const real = await this.#ask(call, ANSWER_MS, (session) => realFolder(session, path));
    if (real === undefined) {
      throw new SluiceError('not-found', `${this.#url.host} has no such folder, or will not open it. Check the link.`);
    }
    return this.#folder(readable(posix.basename(path)) || this.#url.hostname, path, real);
  }

  /** Its link is made from the real path, which is the same through every symlink. */
  #folder(name: string, path: string, real: string): RemoteFolder {
    const link = linkTo(this.#url, withSlash(real));
    return { kind: 'folder', name, link, entries: (call) => this.#entries(call, path, real) };
  }

  async *#entries(call: ProviderCall, path: string, real: string): AsyncIterable<RemoteEntry> {
    const listed = await this.#ask(call, LISTING_MS, (session, signal) =>
      listEntries(session, this.#url, path, signal),
    );
    for (const entry of listed) {
      const [name, own] = [readable(entry.name), withSlash(path) + entry.name];
      const folder = await this.#realFolderOf(call, entry, own, real);
      if (folder === undefined) {
        yield {
          kind: 'file',
          name,
          link: linkTo(this.#url, own),
          size: entry.type === 'file' ? entry.size : undefined,
        };
        continue;
      }
      // A symlink to a folder above would bring this one again, and everything around it.
      const targets = [folder, ...(entry.target ? [posix.resolve('/', real, entry.target)] : [])];
      if (!targets.some((target) => withSlash(real).startsWith(withSlash(target))))
        yield this.#folder(name, own, folder);
    }
  }

  async #realFolderOf(
    call: ProviderCall,
    { type, name }: ListedEntry,
    path: string,
    parent: string,
  ): Promise<string | undefined> {
    if (type === 'symlink') return this.#ask(call, ANSWER_MS, (session) => realFolder(session, path));
    return type === 'folder' ? withSlash(parent) + name : undefined;
  }

  #ask<Value>(
    call: ProviderCall,
    limitMs: number,
    work: (session: FtpSession, signal: AbortSignal) => Promise<Value>,
  ): Promise<Value> {
    return call.withRetries(async () => {
      const pool = await SessionPool.for(this.#network, this.#url);
      return pool.use(call.signal, limitMs, async (session, signal) => {
        const value = await work(session, signal);
        pool.release(session);
        return value;
      });
    });
  }
}

export const ftpProvider = (network: Network): Provider => ({
  expand: (link, call) => new FtpTree(network, link).top(call),
  source: ({ link }) => plainSource(link),
  over: ftpProvider,
});
