import { type FileKind, fileKind } from '../../common/file-kind.ts';

export interface PickerItem {
  /** Its link or path, which tells the items apart. */
  id: string;
  /** Its ending gives the type. */
  name: string;
  /** In a tree: the path of its folder, ending in a slash. */
  folder?: string;
  /** Shown beside the name, and searched too. */
  note?: string;
  size?: number;
}

export interface PickerFilter {
  pattern: string;
  kind: FileKind | 'all';
}

export const NO_FILTER: PickerFilter = { pattern: '', kind: 'all' };

export const isFiltering = ({ pattern, kind }: PickerFilter): boolean => kind !== 'all' || pattern.trim() !== '';

/** Not a regular expression, which many stars would keep busy for minutes. */
function matchesWildcards(pattern: string, text: string): boolean {
  const [first = '', ...parts] = pattern.split('*');
  const last = parts.pop() ?? '';
  if (!text.startsWith(first)) return false;
  let at = first.length;
  for (const part of parts) {
    const found = text.indexOf(part, at);
    if (found < 0) return false;
    at = found + part.length;
  }
  return text.length - last.length >= at && text.endsWith(last);
}

/** Every word must match. One with a star is a pattern for the whole name or path. Others may be anywhere. */
export function filterItems(items: PickerItem[], { pattern, kind }: PickerFilter): PickerItem[] {
  const words = pattern.toLowerCase().split(/\s+/).filter(Boolean);
  const matches = ({ name, note = '', id }: PickerItem, word: string): boolean =>
    word.includes('*')
      ? matchesWildcards(word, (word.includes('/') ? id : name).toLowerCase())
      : [name, note, id].some((text) => text.toLowerCase().includes(word));
  return items.filter(
    (item) => (kind === 'all' || fileKind(item.name) === kind) && words.every((word) => matches(item, word)),
  );
}
