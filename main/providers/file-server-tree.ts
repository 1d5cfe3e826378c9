import { posix } from 'node:path';
import { SluiceError } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';
import type { ProviderCall, RemoteEntry, RemoteFolder } from './provider.ts';

export interface ListedEntry {
  name: string;
  type: 'file' | 'folder' | 'symlink';
  size: number;
  /** Where a symlink points, if the server says. */
  target?: string;
}

/** A server with paths and symlinks, over FTP or SFTP. Paths and names are in the form that its protocol sends. */
export interface FileServer {
  /** The path without symlinks, or undefined if it is no folder. */
  realFolder(call: ProviderCall, path: string): Promise<string | undefined>;
  list(call: ProviderCall, path: string): Promise<ListedEntry[]>;
  /** It holds no login: the queue gives every entry the folder's. */
  linkTo(path: string): string;
  readable(name: string): string;
}

const withSlash = (path: string): string => (path === '' || path.endsWith('/') ? path : `${path}/`);

/** Its link is made from the real path, which is the same through every symlink. */
function folderAt(server: FileServer, name: string, path: string, real: string): RemoteFolder {
  const link = server.linkTo(withSlash(real));
  return { kind: 'folder', name, link, entries: (call) => entriesOf(server, call, path, real) };
}

async function* entriesOf(
  server: FileServer,
  call: ProviderCall,
  path: string,
  real: string,
): AsyncIterable<RemoteEntry> {
  const listed = (await server.list(call, path))
    .filter(({ name }) => !/^\.{0,2}$|\//.test(name))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  for (const entry of listed) {
    const [name, own] = [server.readable(entry.name), withSlash(path) + entry.name];
    const folder =
      entry.type === 'symlink'
        ? await server.realFolder(call, own)
        : entry.type === 'folder' && withSlash(real) + entry.name;
    if (!folder) {
      yield { kind: 'file', name, link: server.linkTo(own), size: entry.type === 'file' ? entry.size : undefined };
      continue;
    }
    // A symlink to a folder above would bring this one again, and everything around it.
    const targets = [folder, ...(entry.target ? [posix.resolve('/', real, entry.target)] : [])];
    if (!targets.some((target) => withSlash(real).startsWith(withSlash(target))))
      yield folderAt(server, name, own, folder);
  }
}

/** The folder at `path`, which `url` names. */
export async function treeAt(server: FileServer, url: URL, path: string, call: ProviderCall): Promise<RemoteFolder> {
  const real = await server.realFolder(call, path);
  if (real === undefined)
    throw new SluiceError('not-found', msg`${url.host} has no such folder, or will not open it. Check the link.`);
  return folderAt(server, server.readable(posix.basename(path).replace(/^\.$/, '')) || url.hostname, path, real);
}
