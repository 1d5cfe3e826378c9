import type { ReactNode } from 'react';
import type { Problem, Remedy } from '../../common/errors.ts';
import { useClient } from '../bridge/client.ts';
import { t } from '../language/t.ts';
import { openDialog } from '../state/dialog-store.ts';
import { Button } from '../ui/Button.tsx';

type UnknownHostKey = Extract<Remedy, { action: 'trust-host-key' }>;

/** The key to ask about. A browser cannot give consent, and shows the problem's own instructions instead. */
export function useUnknownHostKey(problem: Problem | null): UnknownHostKey | undefined {
  const canTrust = useClient().has('trustHostKey');
  return canTrust && problem?.remedy?.action === 'trust-host-key' ? problem.remedy : undefined;
}

export function HostKeyButton({ hostKey }: { hostKey: UnknownHostKey }): ReactNode {
  return (
    <Button tabIndex={-1} onClick={() => openDialog({ kind: 'host-key', ...hostKey })}>
      {t`Check key…`}
    </Button>
  );
}
