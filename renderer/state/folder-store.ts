import { create } from 'zustand';

/** The folders whose files are shown. */
export const useFolders = create<{ expanded: ReadonlySet<string> }>(() => ({ expanded: new Set() }));

export const isExpanded = (id: string): boolean => useFolders.getState().expanded.has(id);

export function toggleFolder(id: string): void {
  const expanded = new Set(useFolders.getState().expanded);
  if (!expanded.delete(id)) expanded.add(id);
  useFolders.setState({ expanded });
}
