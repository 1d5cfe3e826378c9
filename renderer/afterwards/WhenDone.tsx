import { Power } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import type { DoneAction, WhenDoneState } from '../../common/when-done.ts';
import { useClient } from '../bridge/client.ts';
import { t } from '../language/t.ts';
import { Menu, MenuChoices } from '../ui/Menu.tsx';
import { Countdown } from './Countdown.tsx';

const CHOICES: Record<DoneAction, string> = {
  nothing: t`Do nothing`,
  quit: t`Quit Sluice`,
  sleep: t`Sleep`,
  shutDown: t`Shut down`,
};

const SUMMARIES: Record<DoneAction, string> = {
  nothing: t`When done`,
  quit: t`Quit when done`,
  sleep: t`Sleep when done`,
  shutDown: t`Shut down when done`,
};

/** The status bar's choice of what follows the last download. A browser has none. */
export function WhenDone(): ReactNode {
  const client = useClient();
  const [state, setState] = useState<WhenDoneState>();
  useEffect(() => {
    if (!client.has('whenDone')) return;
    void client.call('whenDone', {}).then((first) => first.ok && setState((known) => known ?? first.data));
    return client.subscribe((event) => event.type === 'whenDone' && setState(event.payload));
  }, [client]);
  if (!state) return null;

  const { action, dueAt } = state;
  const trigger = (
    <button type="button" className="status-item status-limit" data-limited={action !== 'nothing'}>
      <Power size={14} />
      {SUMMARIES[action]}
    </button>
  );
  return (
    <>
      <Menu label={t`When done`} trigger={trigger}>
        <MenuChoices labels={CHOICES} value={action} onChange={(action) => client.run('chooseWhenDone', { action })} />
      </Menu>
      {dueAt !== null && action !== 'nothing' && <Countdown key={dueAt} action={action} dueAt={dueAt} />}
    </>
  );
}
