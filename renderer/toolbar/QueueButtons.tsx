import { Pause, Play, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { canPause, STATUSES } from '../../common/downloads.ts';
import { beforeCancelAll, beforePause } from '../actions/questions.ts';
import { useClient } from '../bridge/client.ts';
import { confirm } from '../confirm/confirm-store.ts';
import { t } from '../language/t.ts';
import { useService } from '../state/service-store.ts';
import { Button } from '../ui/Button.tsx';

export function QueueButtons(): ReactNode {
  const client = useClient();
  const counts = useService((state) => state.counts);
  // A running folder may hold paused files, which `counts` leaves out.
  const hasPaused = useService((state) => state.totals.paused > 0);
  const pausable = STATUSES.filter(canPause).reduce((sum, status) => sum + counts[status], 0);
  const unfinished = pausable + counts.paused;

  async function pauseAll(): Promise<void> {
    const question = beforePause(
      [...useService.getState().rows.values()].filter(({ status, group }) => !group && canPause(status)),
    );
    if (!question || (await confirm(question))) await client.run('pauseAll', {});
  }
  async function cancelAll(): Promise<void> {
    if (await confirm(beforeCancelAll(unfinished))) await client.run('cancelAll', {});
  }

  return (
    <div className="toolbar-queue">
      <Button variant="quiet" icon={Pause} disabled={pausable === 0} onClick={pauseAll}>
        {t`Pause all`}
      </Button>
      <Button variant="quiet" icon={Play} disabled={!hasPaused} onClick={() => client.run('resumeAll', {})}>
        {t`Resume all`}
      </Button>
      <Button variant="quiet" icon={X} disabled={unfinished === 0} onClick={cancelAll}>
        {t`Cancel all`}
      </Button>
    </div>
  );
}
