import { Ellipsis, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { ACTIONS, perform } from '../actions/row-actions.ts';
import { SelectionItems } from '../actions/SelectionItems.tsx';
import { useSelectedActions } from '../actions/use-selected-actions.ts';
import { useClient } from '../bridge/client.ts';
import { count, t } from '../language/t.ts';
import { clearSelection } from '../state/select.ts';
import { IconButton } from '../ui/Button.tsx';
import { Menu } from '../ui/Menu.tsx';

/** In place of the queue's buttons, since a bar of its own would move the rows under the pointer. */
export function SelectionButtons(): ReactNode {
  const client = useClient();
  const { ids, isOffered } = useSelectedActions();
  return (
    <section className="toolbar-selection" aria-label={t`Selection`}>
      <IconButton icon={X} label={t`Clear selection`} onClick={clearSelection} />
      <span role="status" className="figures">
        {t`${count(ids.length)} selected`}
      </span>
      {[ACTIONS.pause, ACTIONS.resume, ACTIONS.remove].map((action) => (
        <IconButton
          key={action.label}
          icon={action.icon}
          label={action.label}
          disabled={!isOffered(action)}
          data-optional
          onClick={() => perform(client, action, ids)}
        />
      ))}
      <Menu label={t`Actions`} align="start" trigger={<IconButton icon={Ellipsis} label={t`More for the selection`} />}>
        <SelectionItems />
      </Menu>
    </section>
  );
}
