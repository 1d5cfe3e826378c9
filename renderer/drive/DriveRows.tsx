import { FileText } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import type { DriveItem } from '../../common/accounts.ts';
import { formatDate } from '../language/t.ts';
import { TickList, type TickRow } from '../picker/TickList.tsx';

export interface Picking {
  /** The links of what is ticked, in any place. */
  ticked: ReadonlySet<string>;
  tick(items: DriveItem[], isTicked: boolean): void;
}

export interface Browsing extends Picking {
  open(folder: DriveItem): void;
  goUp(): void;
}

const rowOf = (item: DriveItem): TickRow & { item: DriveItem } => ({
  id: item.id,
  name: item.name,
  isFolder: item.kind === 'folder',
  icon: item.kind === 'document' ? FileText : undefined,
  note: item.modified === null ? undefined : formatDate(item.modified, { dateStyle: 'medium' }),
  size: item.size ?? undefined,
  item,
});

export function DriveRows({ items, ticked, tick, open, goUp }: Browsing & { items: DriveItem[] }): ReactNode {
  const rows = useMemo(() => items.map(rowOf), [items]);
  return (
    <TickList
      rows={rows}
      stateOf={({ item }) => ticked.has(item.link)}
      tick={(some, isTicked) =>
        tick(
          some.map(({ item }) => item),
          isTicked,
        )
      }
      open={({ item }) => open(item)}
      goUp={goUp}
      focusHolder=".drive-frame"
    />
  );
}
