import { count, t } from '../language/t.ts';
import type { PickerItem } from './filter.ts';
import type { TickRow } from './TickList.tsx';

export interface FolderNode {
  /** Ends in a slash, but is empty for the top. */
  path: string;
  name: string;
  folders: FolderNode[];
  files: PickerItem[];
  /** The files at any depth below it. */
  all: PickerItem[];
  /** Of those whose size is known. */
  bytes: number;
}

export interface TreeRow extends TickRow {
  items: PickerItem[];
}

const BY_NAME = new Intl.Collator(undefined, { numeric: true });

export const parentOf = (folder: string): string => folder.slice(0, folder.slice(0, -1).lastIndexOf('/') + 1);

export function buildTree(items: PickerItem[]): FolderNode {
  const chains = new Map<string, FolderNode[]>();
  /** The folder and those above it. */
  function chainOf(path: string): FolderNode[] {
    const known = chains.get(path);
    if (known) return known;
    const above = path ? chainOf(parentOf(path)) : [];
    const node = { path, name: path.slice(parentOf(path).length, -1), folders: [], files: [], all: [], bytes: 0 };
    above[0]?.folders.push(node);
    const chain = [node, ...above];
    chains.set(path, chain);
    return chain;
  }
  for (const item of items) {
    const chain = chainOf(item.folder ?? '');
    chain[0]?.files.push(item);
    for (const node of chain) {
      node.all.push(item);
      node.bytes += item.size ?? 0;
    }
  }
  return chainOf('')[0] as FolderNode;
}

/** What shows of a tree, folders first. */
export function treeRows(top: FolderNode, isExpanded: (path: string) => boolean): TreeRow[] {
  const rows: TreeRow[] = [];
  function visit({ folders, files }: FolderNode, depth: number): void {
    // A folder is known only from its first file, which may lie deep and come late.
    for (const folder of folders.toSorted((a, b) => BY_NAME.compare(a.name, b.name))) {
      const { path: id, name, all: items, bytes } = folder;
      const note = t`${count(items.length, 'file')}`;
      rows.push({ id, name, note, size: bytes || undefined, isFolder: true, isExpanded: isExpanded(id), depth, items });
      if (isExpanded(id)) visit(folder, depth + 1);
    }
    for (const item of files) {
      const { id, name, note, size } = item;
      rows.push({ id, name, note, size, title: id, depth, items: [item] });
    }
  }
  visit(top, 0);
  return rows;
}
