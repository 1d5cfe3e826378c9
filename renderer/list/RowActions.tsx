import { Ellipsis } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import type { Status } from '../../common/downloads.ts';
import { ACTIONS, actionsFor, perform } from '../actions/row-actions.ts';
import { useClient } from '../bridge/client.ts';
import { t } from '../language/t.ts';
import { IconButton } from '../ui/Button.tsx';
import { textDirection } from '../ui/direction.ts';
import { Cell } from './Cell.tsx';
import { openRowMenu } from './RowMenu.tsx';

interface RowActionsProps {
  id: string;
  status: Status;
  isFolder: boolean;
  isOffer: boolean;
}

/**
 * Out of the tab order, which would otherwise run through every row. Left and Right reach them.
 * Keyed by place, so that the focus survives when Resume replaces Pause.
 */
export const RowActions = memo(function RowActions({ id, status, isFolder, isOffer }: RowActionsProps): ReactNode {
  const client = useClient();
  return (
    <Cell className="cell-actions">
      {(isOffer ? [ACTIONS.remove] : actionsFor(client, status, isFolder)).map((action, slot) => (
        <IconButton
          key={slot}
          tabIndex={-1}
          icon={action.icon}
          label={action.label}
          onClick={() => perform(client, action, [id])}
        />
      ))}
      <IconButton
        tabIndex={-1}
        icon={Ellipsis}
        label={t`More`}
        aria-haspopup="menu"
        onClick={({ currentTarget }) => {
          const { left, right, bottom } = currentTarget.getBoundingClientRect();
          openRowMenu(id, { left: textDirection() === 'rtl' ? right : left, top: bottom });
        }}
      />
    </Cell>
  );
});
