import { MAX_LINKS } from '../../../common/limits.ts';
import type { RemoteEntry, RemoteFile, RemoteFolder } from '../provider.ts';
import { tooManyItems } from '../walk.ts';
import { commitOf, type HubCall, listTree, type TreeEntry } from './api.ts';
import type { FileState } from './file.ts';
import { type HubPath, hubLink } from './links.ts';

/** The Hub limits requests, so one recursive listing serves a folder and all that is below it. */
export async function hubFolder(top: HubPath, hub: HubCall): Promise<RemoteFolder> {
  const commit = await commitOf(top, hub);
  const pinned = (path: string[]): HubPath => ({ ...top, revision: commit, path });
  let count = 0;

  function fileOf({ path, size, checksum }: TreeEntry): RemoteFile<FileState> {
    const state = { place: pinned(path), branchLink: hubLink({ ...top, path }, 'resolve') };
    return {
      kind: 'file',
      link: hubLink(state.place, 'resolve'),
      name: path.at(-1),
      size,
      checksum,
      version: checksum,
      state,
    };
  }

  /** `known` is what the listing of a folder above has said of this one. */
  const folderAt = (path: string[], known: TreeEntry[]): RemoteFolder => ({
    kind: 'folder',
    keepsDotFiles: true,
    link: hubLink(pinned(path), 'tree'),
    name: path.at(-1) ?? top.repo.slice(top.repo.indexOf('/') + 1),
    async *entries(call): AsyncIterable<RemoteEntry> {
      const subfolders = new Map<string, TreeEntry[]>();
      // Git has no empty folders, so nothing known means that the server listed only one level.
      for await (const entry of known.length > 0 ? known : listTree(pinned(path), { ...hub, call }, true)) {
        if (known.length === 0 && ++count > MAX_LINKS) throw tooManyItems();
        const name = entry.path[path.length] as string;
        const isChild = entry.path.length === path.length + 1;
        if (isChild && !entry.isFolder) {
          yield fileOf(entry);
          continue;
        }
        if (!subfolders.has(name)) subfolders.set(name, []);
        if (!isChild) subfolders.get(name)?.push(entry);
      }
      for (const [name, below] of subfolders) yield folderAt([...path, name], below);
    },
  });
  return { ...folderAt(top.path, []), isPinned: true };
}
