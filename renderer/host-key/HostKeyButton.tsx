import type { ReactNode } from 'react';
import type { Problem } from '../../common/errors.ts';
import { useClient } from '../bridge/client.ts';
import { openDialog } from '../state/dialog-store.ts';
import { Button } from '../ui/Button.tsx';

/** A browser cannot give consent, and shows the problem's instructions alone. */
export function HostKeyButton({ problem: { remedy } }: { problem: Problem }): ReactNode {
  const client = useClient();
  if (remedy?.action !== 'trust-host-key' || !client.has('trustHostKey')) return null;
  return (
    <Button tabIndex={-1} onClick={() => openDialog({ kind: 'host-key', ...remedy })}>
      Check key…
    </Button>
  );
}
