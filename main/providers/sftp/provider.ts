import type { FileEntryWithStats, Stats } from 'ssh2';
import { SluiceError } from '../../../common/errors.ts';
import { MAX_LINKS } from '../../../common/limits.ts';
import { msg } from '../../../common/message.ts';
import type { Network } from '../../net/network.ts';
import type { Wait } from '../../net/sftp/handshake.ts';
import { linkTo, remotePath } from '../../net/sftp/paths.ts';
import { type SftpSession, STATUS, statusOf } from '../../net/sftp/session.ts';
import { poolFor } from '../../net/sftp/session-pool.ts';
import { plainSource } from '../../net/source.ts';
import { type FileServer, type ListedEntry, treeAt } from '../file-server-tree.ts';
import type { Provider, ProviderCall } from '../provider.ts';

const ANSWER_MS = 30_000;

async function realFolder(session: SftpSession, wait: Wait, path: string): Promise<string | undefined> {
  try {
    const [stats, real] = await Promise.all([
      session.ask<Stats>((sftp, done) => sftp.stat(path, done), wait),
      session.ask<string>((sftp, done) => sftp.realpath(path, done), wait),
    ]);
    return stats.isDirectory() ? real : undefined;
  } catch (error) {
    if (statusOf(error) === undefined) throw error;
    return undefined;
  }
}

/** Pipes, sockets and devices are left out: they have no content to save, and opening one may block. */
function listed({ filename: name, attrs }: FileEntryWithStats): ListedEntry[] {
  if (attrs.isFile()) return [{ name, type: 'file', size: attrs.size }];
  if (attrs.isDirectory()) return [{ name, type: 'folder', size: 0 }];
  // An entry of unstated type is looked up, as a symlink is.
  const isSpecial = attrs.isFIFO() || attrs.isSocket() || attrs.isBlockDevice() || attrs.isCharacterDevice();
  return isSpecial ? [] : [{ name, type: 'symlink', size: 0 }];
}

async function list(session: SftpSession, wait: Wait, path: string): Promise<ListedEntry[]> {
  const handle = await session.ask<Buffer>((sftp, done) => sftp.opendir(path, done), wait);
  const entries: ListedEntry[] = [];
  try {
    while (entries.length <= MAX_LINKS) {
      const page = await session.ask<FileEntryWithStats[]>((sftp, done) => sftp.readdir(handle, done), wait);
      entries.push(...page.flatMap(listed));
    }
    throw new SluiceError('limit-exceeded', msg`The folder holds more than the limit of 100,000 items.`);
  } catch (error) {
    if (statusOf(error) === STATUS.endOfFile) return entries;
    throw error;
  } finally {
    session.closeHandle(handle);
  }
}

function serverAt(network: Network, url: URL, isForClient?: boolean): FileServer {
  const asking =
    <Value>(work: (session: SftpSession, wait: Wait, path: string) => Promise<Value>) =>
    (call: ProviderCall, path: string): Promise<Value> =>
      call.withRetries(async () => {
        const wait = { signal: call.signal, silenceMs: ANSWER_MS };
        return (await poolFor(network, url, isForClient)).use(wait, (session) => work(session, wait, path));
      });
  return {
    realFolder: asking(realFolder),
    list: asking(list),
    linkTo: (path) => linkTo(url, path),
    readable: (name) => name,
  };
}

export const sftpProvider = (network: Network): Provider => ({
  expand: (link, call) => treeAt(serverAt(network, link, call.isForClient), link, remotePath(link), call),
  source: ({ link }) => plainSource(link),
  over: sftpProvider,
});
