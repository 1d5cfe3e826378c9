import { ChevronRight, FileText, Folder } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from 'react';
import type { DriveItem } from '../../common/accounts.ts';
import { fileKind } from '../../common/file-kind.ts';
import { formatBytes, plainText } from '../../common/format.ts';
import { KIND_ICONS } from '../list/FileIcon.tsx';

const DATE = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' });
const ICONS = { folder: Folder, document: FileText, file: undefined };

export interface Picking {
  /** The links of what is ticked, in any place. */
  ticked: ReadonlySet<string>;
  tick(items: DriveItem[], isTicked: boolean): void;
}

export interface Browsing extends Picking {
  open(folder: DriveItem): void;
  goUp(): void;
}

/** One stop for Tab. Up and Down move, Space ticks, Enter or Right opens a folder, and Left goes back. */
export function DriveRows({ items, ticked, tick, open, goUp }: Browsing & { items: DriveItem[] }): ReactNode {
  const list = useRef<HTMLUListElement>(null);
  const [current, setCurrent] = useState(0);
  const shownCount = useRef(0);

  // The focus waits on the frame while a folder or a further page loads, and then goes to the first new row.
  useEffect(() => {
    if (document.activeElement?.matches('.drive-frame'))
      list.current?.querySelectorAll('input')[shownCount.current]?.focus();
    shownCount.current = items.length;
  }, [items.length]);

  function onKeyDown(event: KeyboardEvent): void {
    const { key } = event;
    const item = items[current];
    const wanted = { ArrowUp: current - 1, ArrowDown: current + 1, Home: 0, End: items.length - 1 }[key];
    if (wanted !== undefined) list.current?.querySelectorAll('input')[wanted]?.focus();
    else if (key === 'a' && (event.ctrlKey || event.metaKey)) tick(items, true);
    else if ((key === 'Enter' || key === 'ArrowRight') && item?.kind === 'folder') open(item);
    else if (key === 'ArrowLeft' || key === 'Backspace') goUp();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  return (
    <ul ref={list} aria-label="Files and folders" onKeyDown={onKeyDown}>
      {items.map((item, index) => {
        const name = plainText(item.name);
        const Icon = ICONS[item.kind] ?? KIND_ICONS[fileKind(item.name)];
        const isFolder = item.kind === 'folder';
        const content = (
          <>
            <Icon size={18} />
            <bdi className="truncate" title={name}>
              {name}
            </bdi>
            <span className="drive-date figures">{item.modified !== null && DATE.format(item.modified)}</span>
            <span className="drive-size figures">
              {isFolder ? <ChevronRight size={16} /> : item.size !== null && formatBytes(item.size)}
            </span>
          </>
        );
        return (
          <li key={item.id} className="drive-row" data-kind={item.kind} onFocus={() => setCurrent(index)}>
            <label>
              <input
                type="checkbox"
                aria-label={isFolder ? `${name}, folder` : name}
                tabIndex={index === current ? 0 : -1}
                checked={ticked.has(item.link)}
                onChange={({ target }) => tick([item], target.checked)}
              />
              {!isFolder && content}
            </label>
            {isFolder && (
              <button type="button" tabIndex={-1} onClick={() => open(item)}>
                {content}
              </button>
            )}
          </li>
        );
      })}
    </ul>
  );
}
