import { FileText, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { plainText } from '../../common/format.ts';
import { count, t } from '../language/t.ts';
import { IconButton } from '../ui/Button.tsx';
import { removeFromDraft, useDraft } from './draft-store.ts';

export function DraftLists(): ReactNode {
  const lists = useDraft((draft) => draft.lists);
  if (lists.length === 0) return null;
  return (
    <ul className="add-lists" aria-label={t`Lists`}>
      {lists.map(({ key, label, preview }) => (
        <li key={key}>
          <FileText size={14} />
          <bdi className="truncate">{plainText(label)}</bdi>
          <span className="figures">{t`${count(preview.links.length, 'link')}`}</span>
          <IconButton icon={X} label={t`Remove ${plainText(label)}`} onClick={() => removeFromDraft(key)} />
        </li>
      ))}
    </ul>
  );
}
