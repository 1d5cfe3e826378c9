import { ListX } from 'lucide-react';
import type { ReactNode } from 'react';
import { useClient } from '../bridge/client.ts';
import { t } from '../language/t.ts';
import { useService } from '../state/service-store.ts';
import { MenuItem } from '../ui/Menu.tsx';

export function ClearFinishedItem(): ReactNode {
  const client = useClient();
  const hasAny = useService(({ rows }) => [...rows.values()].some((row) => row.status === 'completed' && !row.groupId));
  return (
    <MenuItem icon={ListX} disabled={!hasAny} onSelect={() => client.run('clearFinished', {})}>
      {t`Clear finished`}
    </MenuItem>
  );
}
