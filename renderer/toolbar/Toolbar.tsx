import { Pause, Play, Plus, Settings, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { canPause, STATUSES } from '../../common/downloads.ts';
import { beforeCancelAll, beforePauseAll } from '../actions/questions.ts';
import { useClient } from '../bridge/client.ts';
import { confirm } from '../confirm/confirm-store.ts';
import { openDialog } from '../state/dialog-store.ts';
import { useService } from '../state/service-store.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import './toolbar.css';

export function Toolbar(): ReactNode {
  const client = useClient();
  const counts = useService((state) => state.counts);
  const pausable = STATUSES.filter(canPause).reduce((sum, status) => sum + counts[status], 0);
  const unfinished = pausable + counts.paused;

  async function pauseAll(): Promise<void> {
    const question = beforePauseAll(useService.getState().rows.values());
    if (!question || (await confirm(question))) await client.run('pauseAll', {});
  }
  async function cancelAll(): Promise<void> {
    if (await confirm(beforeCancelAll(unfinished))) await client.run('cancelAll', {});
  }

  return (
    <header className="toolbar">
      <Button variant="primary" icon={Plus} onClick={() => openDialog({ kind: 'add' })}>
        Add links
      </Button>
      <div className="toolbar-queue">
        <Button variant="quiet" icon={Pause} disabled={pausable === 0} onClick={pauseAll}>
          Pause all
        </Button>
        <Button variant="quiet" icon={Play} disabled={counts.paused === 0} onClick={() => client.run('resumeAll', {})}>
          Resume all
        </Button>
        <Button variant="quiet" icon={X} disabled={unfinished === 0} onClick={cancelAll}>
          Cancel all
        </Button>
      </div>
      <IconButton icon={Settings} label="Settings" onClick={() => openDialog({ kind: 'settings' })} />
    </header>
  );
}
