import type { ReactNode } from 'react';
import type { DownloadView } from '../../common/downloads.ts';
import { actionsFor, perform } from '../actions/row-actions.ts';
import { useClient } from '../bridge/client.ts';
import { IconButton } from '../ui/Button.tsx';

export function RowActions({ download }: { download: DownloadView }): ReactNode {
  const client = useClient();
  return (
    <div className="cell-actions">
      {actionsFor(download.status).map((action) => (
        <IconButton
          key={action.slot}
          icon={action.icon}
          label={action.label}
          onClick={() => perform(client, action, download)}
        />
      ))}
    </div>
  );
}
