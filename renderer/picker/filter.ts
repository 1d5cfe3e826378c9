import { type FileKind, fileKind } from '../../common/file-kind.ts';

export interface PickerItem {
  /** Tells the items apart. */
  url: string;
  /** A file's name or path. Its ending gives the type. */
  name: string;
  /** Shown beside the name, and searched too. */
  note?: string;
  size?: number;
}

export interface PickerFilter {
  pattern: string;
  kind: FileKind | 'all';
}

export const NO_FILTER: PickerFilter = { pattern: '', kind: 'all' };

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

/** Every word must match. One with a star is a pattern for the whole name, and any other may be anywhere. */
export function filterItems<Item extends PickerItem>(items: Item[], { pattern, kind }: PickerFilter): Item[] {
  const words = pattern.toLowerCase().split(/\s+/).filter(Boolean);
  const matches = ({ name, note = '', url }: Item, word: string): boolean =>
    word.includes('*')
      ? matchesWildcards(word, name.toLowerCase())
      : [name, note, url].some((text) => text.toLowerCase().includes(word));
  return items.filter(
    (item) => (kind === 'all' || fileKind(item.name) === kind) && words.every((word) => matches(item, word)),
  );
}
