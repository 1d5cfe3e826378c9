import { ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { t } from '../language/t.ts';
import { toggleFolder, useFolders } from '../state/folder-store.ts';

export function FolderToggle({ id, text }: { id: string; text: string }): ReactNode {
  const isExpanded = useFolders((state) => state.expanded.has(id));
  return (
    <button
      type="button"
      className="folder-toggle figures"
      tabIndex={-1}
      title={isExpanded ? t`Hide its files` : t`Show its files`}
      aria-expanded={isExpanded}
      onClick={() => toggleFolder(id)}
    >
      <ChevronRight size={14} />
      <span className="truncate">{text}</span>
    </button>
  );
}
